<script lang="ts">
  const { what }: { what: string } = $props();
</script>

<div class="loading stack" role="status">
  <span class="sr-only">Loading {what}…</span>
  {#each [70, 92, 48] as width (width)}<i class="breathing" style:width="{width}%"></i>{/each}
</div>

<style>
  .loading {
    padding: 20px var(--gutter);
  }
  i {
    height: 16px;
    border-radius: 6px;
    background: var(--border);
  }
</style>
