<script lang="ts">
  import type { Snippet } from "svelte";

  const { title, text, children }: { title: string; text: string; children: Snippet } = $props();
</script>

<section class="stack" aria-label={title}>
  <header>
    <h2>{title}</h2>
    <p class="muted">{text}</p>
  </header>
  {@render children()}
</section>

<style>
  section {
    gap: 10px;
  }
</style>
