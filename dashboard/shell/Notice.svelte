<script lang="ts">
  import CircleAlert from "@lucide/svelte/icons/circle-alert";
  import CircleCheck from "@lucide/svelte/icons/circle-check";
  import X from "@lucide/svelte/icons/x";
  import { notices } from "./notices.svelte.ts";
</script>

<div class="place" role="status">
  {#if notices.current}
    <div class="notice card row">
      {#if notices.current.failed}
        <CircleAlert color="var(--danger)" />
      {:else}
        <CircleCheck color="var(--ok)" />
      {/if}
      <span class="grow">{notices.current.text}</span>
      <button class="button quiet icon" aria-label="Dismiss" onclick={notices.dismiss}>
        <X size={16} />
      </button>
    </div>
  {/if}
</div>

<style>
  .place {
    position: fixed;
    inset: auto 12px 20px;
    z-index: 10;
    display: flex;
    justify-content: center;
    pointer-events: none;
  }
  .notice {
    max-width: 560px;
    padding: 4px 4px 4px 14px;
    box-shadow: 0 8px 28px #0003;
    overflow-wrap: anywhere;
    pointer-events: auto;
  }
</style>
