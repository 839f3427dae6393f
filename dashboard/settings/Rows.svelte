<script lang="ts" generics="T">
  import type { Snippet } from "svelte";
  import Loading from "../parts/Loading.svelte";
  import type { Listing } from "./listing.svelte.ts";

  interface Props {
    listing: Listing<T>;
    what: string;
    none: string;
    row: Snippet<[T]>;
    key: (row: T) => string;
  }
  const { listing, what, none, row, key }: Props = $props();
</script>

{#if listing.error}
  <p class="alert row" role="alert">
    <span class="grow">{listing.error}</span>
    <button class="button" onclick={listing.load}>Try again</button>
  </p>
{:else if listing.rows}
  <ul class="plain rows" aria-label={what}>
    {#each listing.rows as each (key(each))}
      <li class="row">{@render row(each)}</li>
    {:else}
      <li class="muted">{none}</li>
    {/each}
  </ul>
{:else}
  <Loading {what} />
{/if}

<style>
  .alert {
    margin: 12px;
  }
</style>
