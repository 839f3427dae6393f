<script lang="ts">
  import Check from "@lucide/svelte/icons/check";
  import Copy from "@lucide/svelte/icons/copy";

  const { label, text }: { label: string; text: string } = $props();

  let box: HTMLTextAreaElement;
  let copied = $state(false);

  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(text);
      copied = true;
    } catch {
      // A hub on a LAN is plain http, where pages have no clipboard API.
      box.select();
      copied = document.execCommand("copy");
    }
  }
</script>

<div class="copyable">
  <textarea bind:this={box} aria-label={label} readonly wrap="off" rows={text.split("\n").length} value={text}
  ></textarea>
  <button class="button quiet" aria-label="Copy {label}" onclick={copy} onblur={() => (copied = false)}>
    {#if copied}<Check /> Copied{:else}<Copy /> Copy{/if}
  </button>
</div>

<style>
  .copyable {
    display: flex;
    align-items: start;
    width: 100%;
    padding: 2px;
    border: 1px solid var(--border);
    border-radius: var(--radius);
    background: var(--surface);
  }
  textarea {
    flex: 1;
    min-width: 0;
    padding: 7px 10px;
    border: 0;
    background: none;
    color: inherit;
    font: 0.9em/20px var(--mono);
    resize: none;
    scrollbar-width: none;
  }
</style>
