// The built hub, counting what Cloudflare bills. All objects share this isolate, and so these counters.
import * as hub from "../../dist/hub/worker.js";

const used = { worker: 0, object: 0, rows: 0 };
let metering = false;

function wrap(holder, name, after) {
  const original = holder[name];
  holder[name] = function (...args) {
    const result = original.apply(this, args);
    after(result);
    return result;
  };
}

function meterStorage({ storage }) {
  if (metering) return;
  metering = true;
  // A cursor knows its count once it has been read to the end.
  wrap(Object.getPrototypeOf(storage.sql), "exec", (cursor) =>
    queueMicrotask(() => (used.rows += cursor.rowsWritten)),
  );
  wrap(Object.getPrototypeOf(storage.kv), "put", () => used.rows++);
  wrap(Object.getPrototypeOf(storage), "setAlarm", () => used.rows++);
}

function metered(Base) {
  class Metered extends Base {
    constructor(ctx, env) {
      meterStorage(ctx);
      super(ctx, env);
    }
  }
  let depth = 0;
  for (const name of Object.getOwnPropertyNames(Base.prototype).filter((own) => own !== "constructor")) {
    Metered.prototype[name] = function (...args) {
      // Twenty socket messages are billed as one request; an object's calls to itself as none.
      if (depth++ === 0) used.object += name === "webSocketMessage" ? 1 / 20 : 1;
      try {
        return Base.prototype[name].apply(this, args);
      } finally {
        depth--;
      }
    };
  }
  return Metered;
}

export const SessionObject = metered(hub.SessionObject);
export const DirectoryObject = metered(hub.DirectoryObject);
export const FilesObject = metered(hub.FilesObject);
export const TerminalsObject = metered(hub.TerminalsObject);
export const FeedsObject = metered(hub.FeedsObject);

export default {
  fetch(request, env, ctx) {
    if (request.url.endsWith("/used")) return Response.json(used);
    used.worker++;
    return hub.default.fetch(request, env, ctx);
  },
};
