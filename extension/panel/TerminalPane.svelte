<script lang="ts">
  import type { Login } from "../../protocol/join-link.ts";

  const { login, session, tabId }: { login: Login; session: string; tabId: number } = $props();
</script>
<span hidden>{login.hub}{session}{tabId}</span>
