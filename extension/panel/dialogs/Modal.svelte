<script lang="ts">
  import X from "@lucide/svelte/icons/x";
  import type { Snippet } from "svelte";
  import { onEscape } from "../keys.ts";
  import { getPanel } from "../state/context.ts";

  const { title, bare = false, children }: { title: string; bare?: boolean; children: Snippet } = $props();
  const panel = getPanel();
  const close = (): void => void (panel.dialog = undefined);

  function show(dialog: HTMLDialogElement): () => void {
    const opener = document.activeElement;
    dialog.showModal();
    dialog.querySelector<HTMLElement>("[data-first]")?.focus();
    return () => {
      dialog.close();
      if (opener instanceof HTMLElement) opener.focus();
    };
  }
</script>

<svelte:window onkeydowncapture={onEscape(close)} />

<!-- A press on the backdrop has the dialog itself as its target. -->
<dialog
  aria-label={title}
  oncancel={close}
  onpointerdown={(event) => event.target === event.currentTarget && close()}
  {@attach show}
>
  {#if !bare}
    <div class="bar">
      <h2 class="grow">{title}</h2>
      <button class="button quiet icon" aria-label="Close" onclick={close}><X /></button>
    </div>
  {/if}
  {@render children()}
</dialog>

<style>
  dialog[open] {
    display: flex;
    flex-direction: column;
    max-height: calc(100% - 44px);
  }
  dialog::backdrop {
    background: #0003;
  }
  h2 {
    font-size: inherit;
    font-weight: 600;
  }
</style>
