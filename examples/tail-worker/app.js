// A Worker with a bug: /api/tasks asks for a column that its table doesn't have.
import { DurableObject } from "cloudflare:workers";

export class Tasks extends DurableObject {
  list() {
    this.ctx.storage.sql.exec("CREATE TABLE IF NOT EXISTS tasks (id INTEGER PRIMARY KEY, title TEXT)");
    return this.ctx.storage.sql.exec("SELECT id, title, due_date FROM tasks").toArray();
  }
}

export default {
  async fetch(request, env) {
    if (new URL(request.url).pathname === "/api/tasks") {
      return Response.json(await env.TASKS.getByName("all").list());
    }
    console.log("Served the home page");
    return new Response("Try /api/tasks");
  },
};
