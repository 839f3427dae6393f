<script lang="ts">
  import type { Snippet } from "svelte";

  const { title, onclose, children }: { title: string; onclose: () => void; children: Snippet } = $props();
</script>

<dialog class="card" aria-label={title} {onclose} {@attach (dialog) => dialog.showModal()}>
  <div class="stack">
    <h2>{title}</h2>
    {@render children()}
  </div>
</dialog>

<style>
  dialog {
    width: 520px;
    padding: 22px;
    color: inherit;
    box-shadow: 0 20px 60px #0004;
    overflow-wrap: anywhere;
  }
  dialog::backdrop {
    background: #0007;
  }
  dialog :global(form[method="dialog"]) {
    justify-content: end;
  }
</style>
