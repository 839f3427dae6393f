<script lang="ts">
  import type { Snippet } from "svelte";
  import { preferences } from "./state/preferences.svelte.ts";

  const STACK_BELOW_PX = 720;
  const STEPS: Record<string, number> = {
    ArrowLeft: 0.05,
    ArrowRight: -0.05,
    ArrowUp: -0.05,
    ArrowDown: 0.05,
  };

  const { both, list, terminal }: { both: boolean; list: Snippet; terminal: Snippet } = $props();

  let main: HTMLElement;
  let width = $state(innerWidth);
  const stacked = $derived(width < STACK_BELOW_PX);
  const key = $derived(stacked ? "listHeight" : "listWidth");
  const share = $derived(preferences.saved[key]);

  function resize(to: number): void {
    preferences.set({ [key]: Math.min(Math.max(to, 0.2), 0.8) });
  }

  function drag(event: PointerEvent & { currentTarget: Element }): void {
    if (!event.currentTarget.hasPointerCapture(event.pointerId)) return;
    const box = main.getBoundingClientRect();
    resize(stacked ? (event.clientY - box.top) / box.height : (box.right - event.clientX) / box.width);
  }
</script>

<main bind:this={main} bind:clientWidth={width} class:stacked>
  <h1 class="sr-only">DevPanel</h1>
  <section aria-label="Items" style:flex-grow={both ? share : 1}>{@render list()}</section>
  {#if both}
    <!-- A separator that can be moved is interactive, which Svelte's check doesn't know. -->
    <!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions -->
    <div
      role="separator"
      tabindex="0"
      aria-label="Resize the item list"
      aria-orientation={stacked ? "horizontal" : "vertical"}
      aria-valuenow={Math.round(share * 100)}
      onpointerdown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
      onpointermove={drag}
      onkeydown={(event) => resize(share + (STEPS[event.key] ?? 0))}
    ></div>
    <section style:flex-grow={1 - share}>{@render terminal()}</section>
  {/if}
</main>

<style>
  main {
    display: flex;
    flex: 1;
    flex-direction: row-reverse;
    min-height: 0;
  }
  .stacked {
    flex-direction: column;
  }
  section {
    position: relative;
    display: flex;
    flex-basis: 0;
    flex-direction: column;
    min-width: 0;
    min-height: 0;
    overflow: hidden;
  }
  div {
    position: relative;
    z-index: 1;
    flex: 0 0 1px;
    background: var(--border);
    cursor: col-resize;
    touch-action: none;
  }
  .stacked div {
    cursor: row-resize;
  }
  div::after {
    position: absolute;
    inset: -3px;
    content: "";
  }
  div:hover {
    background: var(--accent);
  }
</style>
