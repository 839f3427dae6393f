<script lang="ts">
  import type { SessionClient } from "../../client/session-client.ts";
  import type { Approval } from "../../protocol/timeline.ts";
  import ApprovalCard from "../../ui/ApprovalCard.svelte";

  const SETTLE_MS = 700;

  const { session, prompts }: { session: SessionClient; prompts: Approval[] } = $props();

  // When a prompt goes, the next slides under the pointer. A click meant for the first mustn't answer it.
  let settling = $state(false);
  let shown: string[] = [];
  let timer: ReturnType<typeof setTimeout> | undefined;
  $effect.pre(() => {
    const ids = prompts.map(({ id }) => id);
    if (shown.some((id) => !ids.includes(id))) {
      settling = true;
      clearTimeout(timer);
      timer = setTimeout(() => (settling = false), SETTLE_MS);
    }
    shown = ids;
  });
</script>

<section class="stack" aria-label="Permission prompts" aria-live="polite" hidden={prompts.length === 0}>
  {#each prompts as approval (approval.id)}
    <ApprovalCard
      {approval}
      disabled={settling}
      onanswer={(verdict) => session.answer(approval.id, verdict)}
    />
  {/each}
</section>

<style>
  section {
    flex: none;
    gap: 8px;
    max-height: 45%;
    padding: 12px max(var(--gutter), 50% - 390px);
    border-bottom: 1px solid var(--border);
    overflow-y: auto;
  }
</style>
