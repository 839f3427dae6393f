<script lang="ts">
  import CloudOff from "@lucide/svelte/icons/cloud-off";
  import type { HubError } from "../../protocol/hub-error.ts";

  const { why, onretry }: { why: HubError; onretry: () => void } = $props();
</script>

<div class="banner row" role="alert" title={why.message}>
  <CloudOff />
  <span class="grow">
    {why.code === "unreachable" ? "Reconnecting to the hub…" : why.message}
  </span>
  <button class="button quiet" onclick={onretry}>Retry now</button>
</div>

<style>
  .banner {
    padding: 2px 8px 2px var(--gutter);
    background: var(--warn-soft);
    color: var(--warn);
    font-weight: 500;
  }
  .button {
    color: inherit;
  }
</style>
