<script lang="ts">
  import Sparkle from "@lucide/svelte/icons/sparkle";
</script>

<span aria-hidden="true"><Sparkle fill="currentColor" /></span>

<style>
  span {
    display: inline-grid;
    flex: none;
    place-items: center;
    width: 28px;
    height: 28px;
    border-radius: 9px;
    background: var(--accent);
    color: var(--on-accent);
    font-size: 13px;
  }
</style>
