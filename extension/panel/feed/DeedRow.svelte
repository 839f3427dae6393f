<script lang="ts">
  import MousePointer from "@lucide/svelte/icons/mouse-pointer-2";
  import { oneLine } from "../../../protocol/plain-text.ts";
  import type { Deed } from "../../view-messages.ts";

  const { deed }: { deed: Deed } = $props();
  const detail = $derived(oneLine(deed.detail, 2000));
</script>

<div class="inline muted" title="{new Date(deed.at).toLocaleTimeString()} {detail}">
  <MousePointer />
  <span class="truncate grow">Claude in this tab: <code><strong>{deed.name}</strong> {detail}</code></span>
  {#if deed.status === "running"}
    <span class="badge accent">Running</span>
  {:else if deed.status === "refused"}
    <span class="badge warn">Refused</span>
  {:else if deed.status === "failed"}
    <span class="badge danger">Failed</span>
  {/if}
</div>
