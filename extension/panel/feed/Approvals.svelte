<script lang="ts">
  import { onDestroy } from "svelte";
  import ApprovalCard from "../../../ui/ApprovalCard.svelte";
  import { approvalAlerts } from "../../../ui/notifications.svelte.ts";
  import Switch from "../../../ui/Switch.svelte";
  import { getPanel } from "../state/context.ts";

  const panel = getPanel();
  const { session } = panel;
  const pending = $derived(
    session.entries.filter((entry) => entry.kind === "approval").filter(({ status }) => status === "pending"),
  );

  $effect(() => approvalAlerts.show(pending));
  onDestroy(() => approvalAlerts.show([]));
</script>

{#if pending.length > 0}
  <div class="stack" role="alert">
    {#each pending as approval (approval.id)}
      <ApprovalCard {approval} onanswer={(verdict) => session.client.answer(approval.id, verdict)}>
        <Switch
          label="Notify me"
          title="Show a browser notification for each prompt"
          checked={approvalAlerts.enabled}
          onchange={(on) => panel.tab.try(() => approvalAlerts.toggle(on))}
        />
      </ApprovalCard>
    {/each}
  </div>
{/if}

<style>
  div {
    min-height: 0;
    padding: 6px 6px 0;
    overflow-y: auto;
  }
</style>
