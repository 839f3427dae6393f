<script lang="ts">
  import { IS_MAC } from "./emulator.ts";
  import { controlCode, TAKEN_LETTERS } from "./keys.ts";

  const { onsend }: { onsend: (data: string) => void } = $props();
  const keys = [
    ["New line in Claude Code", "Shift+Enter"],
    ["Copy, paste", IS_MAC ? "⌘C, ⌘V" : "Ctrl+Shift+C, Ctrl+V"],
    ["Find", IS_MAC ? "⌘F" : "Ctrl+Shift+F"],
    ["Text size", IS_MAC ? "⌘+, ⌘−, ⌘0" : "Ctrl with +, − or 0"],
    ["Palette", IS_MAC ? "⌘K" : "Ctrl+K"],
  ];
</script>

<section aria-label="Keys">
  <dl>
    {#each keys as [what, key] (what)}
      <dt>{what}</dt>
      <dd class="muted">{key}</dd>
    {/each}
  </dl>
  <p>
    Chrome or the panel takes these keys first{IS_MAC ? " on Linux and Windows" : ""}. Add Alt to send one to
    the shell, or click it:
  </p>
  <div>
    {#each TAKEN_LETTERS as letter (letter)}
      <button class="button" onclick={() => onsend(controlCode(letter))}>Ctrl+{letter.toUpperCase()}</button>
    {/each}
  </div>
</section>

<style>
  section {
    display: grid;
    gap: 0.6em;
    padding: 0.75em;
  }
  dl {
    display: grid;
    grid-template-columns: 1fr auto;
    gap: 0.25em 1em;
    padding-bottom: 0.6em;
    border-bottom: 1px solid var(--border);
  }
  dd {
    text-align: right;
  }
  div {
    display: flex;
    flex-wrap: wrap;
    gap: 0.3em;
  }
</style>
