<script lang="ts">
  import ChevronDown from "@lucide/svelte/icons/chevron-down";
  import ChevronUp from "@lucide/svelte/icons/chevron-up";
  import X from "@lucide/svelte/icons/x";
  import type { SearchAddon } from "@xterm/addon-search";
  import { onMount } from "svelte";

  const { search, dark, onclose }: { search: SearchAddon; dark: boolean; onclose: () => void } = $props();
  let field: HTMLInputElement;
  let found = $state("");

  export function focus(): void {
    field.select();
    field.focus();
  }

  function find(direction: "findNext" | "findPrevious", incremental = false): void {
    const [match, active] = dark ? ["#5c4b1a", "#94600a"] : ["#fdeea3", "#fbc052"];
    const decorations = {
      matchBackground: match,
      matchOverviewRuler: match,
      activeMatchBackground: active,
      activeMatchColorOverviewRuler: active,
    };
    search[direction](field.value, { incremental, decorations });
    if (!field.value) found = "";
  }

  onMount(() => {
    focus();
    const results = search.onDidChangeResults(({ resultIndex, resultCount }) => {
      if (resultCount === 0) found = "No matches";
      else found = resultIndex < 0 ? `${resultCount}+` : `${resultIndex + 1} of ${resultCount}`;
    });
    return () => {
      results.dispose();
      search.clearDecorations();
    };
  });
</script>

<div class="find" role="search">
  <input
    class="field"
    aria-label="Find in terminal"
    placeholder="Find"
    bind:this={field}
    oninput={() => find("findNext", true)}
    onkeydown={({ key, shiftKey }) => key === "Enter" && find(shiftKey ? "findPrevious" : "findNext")}
  />
  <span class="muted" role="status">{found}</span>
  <button class="button quiet icon" aria-label="Previous match" onclick={() => find("findPrevious")}>
    <ChevronUp />
  </button>
  <button class="button quiet icon" aria-label="Next match" onclick={() => find("findNext")}>
    <ChevronDown />
  </button>
  <button class="button quiet icon" aria-label="Close find" onclick={onclose}><X /></button>
</div>

<style>
  .find {
    display: flex;
    align-items: center;
    padding: 0.25em;
  }
  input {
    flex: 1;
  }
  span {
    min-width: 6.5em;
    text-align: center;
  }
</style>
