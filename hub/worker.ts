import { app } from "./app.ts";

export { DirectoryObject } from "./directory/directory-object.ts";
export { FeedsObject } from "./feeds/feeds-object.ts";
export { FilesObject } from "./files/files-object.ts";
export { SessionObject } from "./session/session-object.ts";
export { TerminalsObject } from "./terminals/terminals-object.ts";

export default { fetch: app.fetch };
