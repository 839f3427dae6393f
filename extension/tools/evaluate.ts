import type { Protocol } from "devtools-protocol";
import { newId } from "../../protocol/ids.ts";
import { cut } from "../../protocol/plain-text.ts";
import { redactUrl } from "../../protocol/redact.ts";
import { within } from "../tab/deadline.ts";
import type { Tab } from "../tab/tab.ts";
import { printResult } from "./page/print-result.ts";
import { stateOf } from "./tab-state.ts";

const SOURCE = "devpanel-js";
const OBJECT_LITERAL = /^\s*\{\s*(?:\.\.\.|\[[^\]\n]*\]\s*:|(?:[\w$]+|"[^"\n]*"|'[^'\n]*')\s*[:,]|\}\s*$)/;
const RESPONSIVE_MS = 1000;

export interface Script {
  code: string;
  /** Declarations for the code to see. One line, so that the code keeps its line numbers. */
  prelude: string;
  timeoutMs: number;
}

async function describeThrow(
  tab: Tab,
  code: string,
  details: Protocol.Runtime.ExceptionDetails,
): Promise<string> {
  const { exception, text, lineNumber } = details;
  const thrown =
    exception?.subtype === "error" || !exception
      ? (exception?.description ?? text)
      : await print(tab, exception);
  const [message = "", ...frames] = thrown.split(/\n(?=\s+at )/);
  const lines = code.split("\n");
  const stated = Number(new RegExp(`${SOURCE}:(\\d+)`).exec(thrown)?.[1] ?? lineNumber + 1);
  const line = Math.min(stated, lines.length);
  const inPage = frames.filter((frame) => /https?:/.test(frame));
  const stack = inPage.length > 0 ? [await tab.sourceMaps.stack(`${message}\n${inPage.join("\n")}`)] : [];
  return redactUrl(
    [cut(message, 4000), ...stack, `    at line ${line}: ${cut(lines[line - 1]?.trim() ?? "", 200)}`].join(
      "\n",
    ),
  );
}

async function print(
  tab: Tab,
  { objectId, type, value, description, unserializableValue }: Protocol.Runtime.RemoteObject,
): Promise<string> {
  if (type === "function") return description ?? type;
  if (!objectId || type === "symbol")
    return value === "" ? '""' : (unserializableValue ?? description ?? String(value));
  const call = { objectId, functionDeclaration: printResult.toString(), returnByValue: true, silent: true };
  const { result } = await tab.send("Runtime.callFunctionOn", call);
  return typeof result.value === "string" ? result.value : (description ?? type);
}

/** The code threw. The page can shape the message. */
export class Thrown extends Error {}

async function run(tab: Tab, { code, prelude }: Script, objectGroup: string): Promise<string> {
  // A block keeps declarations out of the page's globals. REPL mode allows `await`, and gives the last value.
  const evaluate = (body: string): Promise<Protocol.Runtime.EvaluateResponse> =>
    tab.send("Runtime.evaluate", {
      expression: `{${prelude}${body}\n}\n//# sourceURL=${SOURCE}`,
      replMode: true,
      awaitPromise: true,
      silent: true,
      objectGroup,
    });
  let outcome = await evaluate(OBJECT_LITERAL.test(code) ? `(${code.replace(/;\s*$/, "")}\n)` : code);
  // That error comes from the compiler, so none of the code has run.
  if (outcome.exceptionDetails?.exception?.description === "SyntaxError: Illegal return statement") {
    outcome = await evaluate(`await (async () => {${code}\n})()`);
  }
  const { subtype, objectId } = outcome.result;
  if (!outcome.exceptionDetails && subtype === "promise" && objectId) {
    outcome = await tab.send("Runtime.awaitPromise", { promiseObjectId: objectId });
  }
  try {
    if (outcome.exceptionDetails) throw new Thrown(await describeThrow(tab, code, outcome.exceptionDetails));
    return redactUrl(await print(tab, outcome.result));
  } finally {
    if (objectId) tab.send("Runtime.releaseObjectGroup", { objectGroup }).catch(() => undefined);
  }
}

/** Stops the script that is hogging the page, if one is. On an idle page, that would kill its next script. */
export async function unfreeze(tab: Tab): Promise<boolean> {
  const answered = await within(RESPONSIVE_MS, tab.send("Runtime.evaluate", { expression: "0" }));
  if (answered || stateOf(tab).dialog) return false;
  await within(RESPONSIVE_MS, tab.send("Runtime.terminateExecution"));
  return true;
}

/** Runs code in the top frame, and gives its value as masked text. */
export async function evaluate(tab: Tab, script: Script): Promise<string> {
  const running = run(tab, script, newId());
  const ended = await within(
    script.timeoutMs,
    running.then(
      () => true,
      () => true,
    ),
  );
  if (ended) return running;
  const limit = `${script.timeoutMs / 1000} s`;
  throw new Error(
    (await unfreeze(tab))
      ? `Timed out: the code kept the page busy for ${limit}, and was stopped. The tab works again.`
      : `Timed out: the code hadn't settled after ${limit}, and may still be waiting. Use defer or timeout for slow work.`,
  );
}
