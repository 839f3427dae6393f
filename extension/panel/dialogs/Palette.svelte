<script lang="ts">
  import Search from "@lucide/svelte/icons/search";
  import { allCommands, matching, type Command } from "../commands.ts";
  import { getPanel } from "../state/context.ts";
  import Modal from "./Modal.svelte";

  const panel = getPanel();
  let query = $state("");
  let active = $state(0);
  const found = $derived(matching(allCommands(panel), query));

  function run(command: Command | undefined): void {
    if (!command || command.blocked) return;
    panel.dialog = undefined;
    void panel.tab.try(command.run);
  }

  function onkeydown(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: found.length - 1 }[event.key];
    if (event.key === "Enter" && !event.isComposing) run(found[active]);
    else if (step !== undefined) active = (active + step) % found.length || 0;
    else return;
    event.preventDefault();
    document.getElementById(`command-${active}`)?.scrollIntoView({ block: "nearest" });
  }
</script>

<Modal title="Commands" bare>
  <div class="bar muted">
    <Search />
    <input
      class="grow"
      role="combobox"
      aria-label="Command"
      aria-expanded={found.length > 0}
      aria-controls="commands"
      aria-activedescendant={found[active] && `command-${active}`}
      placeholder="Run a command"
      spellcheck="false"
      bind:value={query}
      oninput={() => (active = 0)}
      {onkeydown}
    />
  </div>
  <div id="commands" role="listbox" aria-label="Commands" hidden={found.length === 0}>
    {#each found as command, index (command.label)}
      <button
        id="command-{index}"
        class="inline"
        role="option"
        tabindex="-1"
        aria-selected={index === active}
        aria-disabled={command.blocked !== undefined}
        onclick={() => run(command)}
        onpointermove={() => (active = index)}
      >
        <span class="grow">{command.label}</span>
        {#if command.blocked}<span class="truncate">{command.blocked}</span>{/if}
      </button>
    {/each}
  </div>
  {#if found.length === 0}<p class="muted" role="status">No command matches.</p>{/if}
</Modal>

<style>
  input {
    height: 30px;
    border: 0;
    outline: 0;
    background: none;
    color: var(--text);
    font-size: 13px;
  }
  #commands {
    padding: 4px;
    overflow-y: auto;
    scrollbar-width: thin;
  }
  button {
    width: 100%;
    height: 26px;
    padding: 0 8px;
    border: 0;
    border-radius: var(--radius);
    background: none;
    text-align: left;
    white-space: nowrap;
    cursor: pointer;
  }
  [aria-selected="true"] {
    background: var(--accent-soft);
  }
  [aria-disabled="true"] {
    color: var(--muted);
    cursor: default;
  }
  .truncate {
    font-size: 11px;
    font-style: italic;
  }
  p {
    padding: 10px 12px;
  }
</style>
