import { KINDS, type Item } from "../../protocol/items.ts";
import type { Entry } from "../../protocol/timeline.ts";

export type Turn = Item | Entry;

export const isItem = (turn: Turn): turn is Item => "state" in turn;
const timeOf = (turn: Turn): number => (isItem(turn) ? turn.createdAt : turn.at);

/** Claude's work on the way to an answer. */
function isStep({ kind }: Entry): boolean {
  return kind === "tool" || kind === "subagent";
}

/** Script results and watched requests are between a tab and Claude; they are in the queue only. */
function isSpoken({ kind }: Item): boolean {
  return KINDS[kind].kept === "until seen";
}

/** The last `count` turns, oldest first, from items (newest first) and entries (oldest first). */
export function latestTurns(items: Item[], entries: Entry[], count: number, withSteps: boolean): Turn[] {
  // An open prompt is pinned above the conversation, and a withdrawn one leaves nothing to tell.
  const isShown = (entry: Entry): boolean =>
    entry.kind === "approval"
      ? entry.status === "allowed" || entry.status === "denied"
      : withSteps || !isStep(entry);
  const asked = items.filter(isSpoken).slice(0, count).reverse();
  const answered = entries.filter(isShown).slice(-count);
  return [...asked, ...answered].sort((a, b) => timeOf(a) - timeOf(b)).slice(-count);
}
