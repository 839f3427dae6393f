<script lang="ts">
  import { dataOf } from "../../protocol/item-data.ts";
  import { KINDS, type Item } from "../../protocol/items.ts";
  import { oneLine } from "../../protocol/plain-text.ts";
  import { KIND_LABELS, summarize } from "../../ui/item-summary.ts";
  import KindIcon from "../../ui/KindIcon.svelte";
  import StateBadge from "../../ui/StateBadge.svelte";
  import Time from "../../ui/Time.svelte";

  const { item }: { item: Item } = $props();

  const note = $derived(
    KINDS[item.kind].author === "person" && item.kind !== "message" ? oneLine(item.text, 200) : "",
  );
  const { count = 1 } = $derived(dataOf(item, "error"));
</script>

<span class="kind muted"><KindIcon kind={item.kind} /></span>
<div class="grow">
  <p class="truncate">{note || summarize(item)}</p>
  <p class="truncate muted small">
    {item.from} · {KIND_LABELS[item.kind]}{count > 1 ? ` ×${count.toLocaleString()}` : ""} ·
    <Time at={item.createdAt} />{note && ` · ${summarize(item)}`}
  </p>
</div>
<StateBadge state={item.state} />

<style>
  .kind {
    display: grid;
    padding: 7px;
    border-radius: var(--radius);
    background: var(--hover);
  }
</style>
