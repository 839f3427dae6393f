<script lang="ts">
  import type { Component, Snippet } from "svelte";

  interface Props {
    icon: Component;
    title: string;
    text: string;
    children?: Snippet;
  }
  const { icon: Icon, title, text, children }: Props = $props();
</script>

<div class="empty">
  <span><Icon /></span>
  <h2>{title}</h2>
  <p class="muted">{text}</p>
  {@render children?.()}
</div>

<style>
  .empty {
    display: flex;
    flex-direction: column;
    align-items: center;
    gap: 6px;
    width: min(100%, 440px);
    margin: auto;
    padding: 48px 20px;
    text-align: center;
    overflow-wrap: anywhere;
  }
  span {
    display: grid;
    place-items: center;
    width: 48px;
    height: 48px;
    margin-bottom: 8px;
    border-radius: 14px;
    background: var(--accent-soft);
    color: var(--accent);
    font-size: 18px;
  }
  p {
    margin-bottom: 10px;
    text-wrap: balance;
  }
</style>
