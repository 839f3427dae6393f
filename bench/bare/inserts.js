// One insert for each request. It runs under the hub's own workerd config, which names these classes.
export class SessionObject {
  constructor({ storage }) {
    this.sql = storage.sql;
    this.sql.exec("CREATE TABLE IF NOT EXISTS items (seq INTEGER PRIMARY KEY, json TEXT)");
  }

  async fetch(request) {
    if (request.method === "GET")
      return Response.json(this.sql.exec("SELECT count(*) AS n FROM items").one().n);
    const json = await request.text();
    this.sql.exec("INSERT INTO items (json) VALUES (?)", json);
    return new Response(json, { status: 201 });
  }
}

export {
  SessionObject as DirectoryObject,
  SessionObject as FilesObject,
  SessionObject as TerminalsObject,
  SessionObject as FeedsObject,
};

export default { fetch: (request, env) => env.SESSIONS.getByName("bench").fetch(request) };
