<script lang="ts">
  import CloudOff from "@lucide/svelte/icons/cloud-off";
  import Terminal from "@lucide/svelte/icons/terminal";
  import Copyable from "../parts/Copyable.svelte";
  import Empty from "../parts/Empty.svelte";
  import Loading from "../parts/Loading.svelte";
  import type { SessionList } from "./session-list.svelte.ts";
  import SessionCard from "./SessionCard.svelte";

  const { list, owns }: { list: SessionList; owns: boolean } = $props();
</script>

<svelte:head><title>Sessions · devpanel</title></svelte:head>

<div class="page stack">
  <header>
    <h1>Sessions</h1>
    <p class="muted" hidden={!list.sessions?.length}>
      Open one to follow Claude, talk to it or look through its queue.
    </p>
  </header>
  {#if list.sessions?.length}
    <ul class="plain">
      {#each list.sessions as session (session.id)}<li><SessionCard {session} /></li>{/each}
    </ul>
  {:else if list.sessions && owns}
    <Empty
      icon={Terminal}
      title="No sessions yet"
      text="Run this in a project’s folder, and its session appears here."
    >
      <Copyable label="command" text="devpanel claude" />
      <p class="muted small">For Claude on another machine, <a href="./settings">create a token</a>.</p>
    </Empty>
  {:else if list.sessions}
    <Empty
      icon={Terminal}
      title="No sessions yet"
      text="Nothing is shared with you at the moment. Ask whoever invited you."
    />
  {:else if list.problem}
    <Empty icon={CloudOff} title="Sessions can’t be listed" text={list.problem.message} />
  {:else}
    <div class="card"><Loading what="sessions" /></div>
  {/if}
</div>

<style>
  ul {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(min(100%, 290px), 1fr));
    gap: 14px;
  }
</style>
