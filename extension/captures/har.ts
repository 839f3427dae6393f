import type { Entry, Har } from "har-format";
import { VERSION } from "../../protocol/version.ts";
import { maskEntry } from "./masking.ts";

/** Two recorders stamp the same request a moment apart. */
const SAME_MS = 100;

const startOf = (entry: Entry): number => Date.parse(entry.startedDateTime);
const keyOf = ({ request }: Entry): string => `${request.method} ${request.url.split("#", 1).join("")}`;

export function isFailure({ response }: Entry): boolean {
  const error: unknown = Reflect.get(response, "_error");
  return response.status >= 400 || (Boolean(error) && error !== "net::ERR_ABORTED");
}

/** What the extension recorded since sharing began, and what only DevTools saw, in order and masked. */
export function harOf(own: Entry[], fromDevTools: Entry[], secrets: ReadonlySet<string>): Har {
  const unmatched = Map.groupBy(own, keyOf);
  const isNew = (entry: Entry): boolean => {
    const twins = unmatched.get(keyOf(entry)) ?? [];
    const index = twins.findIndex((twin) => Math.abs(startOf(twin) - startOf(entry)) <= SAME_MS);
    if (index >= 0) twins.splice(index, 1);
    return index < 0;
  };
  const entries = [
    ...fromDevTools.filter((entry) => /^(http|ws)s?:/.test(entry.request.url) && isNew(entry)),
    ...own,
  ]
    .sort((a, b) => startOf(a) - startOf(b))
    .map((entry) => maskEntry(entry, secrets));
  return { log: { version: "1.2", creator: { name: "devpanel", version: VERSION }, pages: [], entries } };
}
