<script lang="ts">
  import LogOut from "@lucide/svelte/icons/log-out";
  import Plus from "@lucide/svelte/icons/plus";
  import Avatar from "../parts/Avatar.svelte";
  import { accounts, type Account } from "../sign-in/accounts.svelte.ts";
  import { router } from "./router.svelte.ts";

  const { account }: { account: Account } = $props();

  function switchTo(other: Account): void {
    accounts.choose(other.who);
    router.go({ page: "sessions" });
  }
</script>

<button class="me button quiet" popovertarget="account-menu">
  <Avatar name={account.who.name} size={24} />
  <span class="sr-only">Account: {account.who.name}</span>
  <span class="grow truncate wide-only" aria-hidden="true">{account.who.name}</span>
  <span class="muted small wide-only" aria-hidden="true">{account.who.role}</span>
</button>
<div id="account-menu" class="card" popover>
  <p class="muted small">Signed in as {account.who.name} ({account.who.role})</p>
  {#each accounts.all.filter(({ token }) => token !== account.token) as other (other.token)}
    <button class="button quiet" onclick={() => switchTo(other)}>
      <Avatar name={other.who.name} size={18} />
      <span class="truncate">Switch to {other.who.name} ({other.who.session ?? other.who.role})</span>
    </button>
  {/each}
  <a class="button quiet" href="./join"><Plus /> Use another link</a>
  <button class="button quiet" onclick={() => accounts.signOut(account.token)}><LogOut /> Sign out</button>
</div>

<style>
  .button {
    justify-content: start;
    gap: 9px;
    color: var(--text);
    text-align: start;
  }
  .me {
    padding-inline: 6px;
  }
  [popover] {
    inset: auto auto 56px 10px;
    width: 270px;
    margin: 0;
    padding: 6px;
    box-shadow: 0 8px 28px #0003;
  }
  [popover] .button {
    width: 100%;
  }
  p {
    padding: 6px 10px;
  }
  @media (width < 800px) {
    [popover] {
      inset: 54px 10px auto auto;
    }
  }
</style>
