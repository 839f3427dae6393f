import type { CommandInput } from "../../protocol/commands.ts";
import { within } from "../tab/deadline.ts";
import type { Answer, Call } from "./call.ts";
import type { Changes } from "./changes.ts";
import { orGone, brief, type Found } from "./locate.ts";
import type { Point } from "./page/pointer.ts";
import { whenReady, type Obstacle } from "./patience.ts";
import { framesAround } from "./worlds.ts";

type Gesture = Omit<CommandInput<"click">, "selector">;

const BUTTON_BITS = { left: 1, right: 2, middle: 4 };
const DRAWN_MS = 500;

/** The point in the top viewport. Unless it is to hover, this sets the guard in each frame on the way. */
async function aimAt({ world, id }: Found, hover: boolean, wary: boolean): Promise<Point | Obstacle> {
  let aim = await world.call("aim", id, { wary, hover });
  const frames = framesAround(world);
  let scrolled = false;
  for (const frame of frames) {
    if ("obstacle" in aim) break;
    scrolled ||= aim.scrolled;
    aim = await frame.world.call("aimThrough", frame.id, aim, hover);
  }
  if ("obstacle" in aim) return aim;
  // Chrome routes a click to a frame by what it last drew.
  if (scrolled || aim.scrolled)
    await within(DRAWN_MS, frames.at(-1)?.world.call("drawn") ?? Promise.resolve());
  return { x: aim.x, y: aim.y };
}

async function pressButton(call: Call, point: Point, { double, button = "left" }: Gesture): Promise<void> {
  for (const clickCount of double ? [1, 2] : [1]) {
    call.proceed();
    const press = { ...point, button, clickCount };
    // Sent together: by itself, a move waits for the next frame.
    await Promise.all([
      clickCount === 1 && call.tab.send("Input.dispatchMouseEvent", { type: "mouseMoved", ...point }),
      call.tab.send("Input.dispatchMouseEvent", {
        type: "mousePressed",
        ...press,
        buttons: BUTTON_BITS[button],
      }),
      call.tab.send("Input.dispatchMouseEvent", { type: "mouseReleased", ...press }),
    ]);
  }
}

async function attempt(
  call: Call,
  changes: Changes,
  element: Found,
  gesture: Gesture,
  wary: boolean,
): Promise<Answer | Obstacle> {
  const { world } = element;
  const label = brief(element.label);
  const endGuards = (): void => {
    for (const guarded of [element, ...framesAround(world)])
      guarded.world.call("endGuard").catch(() => undefined);
  };
  let landing;
  try {
    const [point] = await Promise.all([
      aimAt(element, gesture.hover ?? false, wary),
      changes.watchTimers(world.place.sessionId),
    ]);
    if ("obstacle" in point) return point;
    if (gesture.hover) {
      call.proceed();
      await call.tab.send("Input.dispatchMouseEvent", { type: "mouseMoved", ...point });
      return { summary: `Hovering over ${label}.` };
    }
    landing = world.call("landing").catch(() => undefined);
    await pressButton(call, point, gesture);
  } finally {
    endGuards();
  }
  const verb = gesture.double ? "Double-clicked" : gesture.button === "right" ? "Right-clicked" : "Clicked";
  switch (await landing) {
    case "landed":
      return { summary: `${verb} ${label}.` };
    case "pressed":
      return {
        summary: `Pressed ${label}. The page covered or replaced it before the release, so it got no click event.`,
      };
    case "slipped":
      throw new Error(`The click didn't land: ${label} moved away between press and release.`);
    case "missed":
      return { obstacle: "moved, or was covered, just as the pointer reached it" };
    case undefined:
      return {
        summary: `The page navigated as ${label} was pressed, so whether the click landed is unknown.`,
      };
  }
}

export function clickOn(
  call: Call,
  changes: Changes,
  target: string | Found,
  gesture: Gesture,
): Promise<Answer> {
  return whenReady(call, target, async (element, wary) => {
    const outcome = await attempt(call, changes, element, gesture, wary).catch(orGone);
    return outcome ?? { obstacle: "left with its page" };
  });
}

export function click(
  call: Call,
  { selector, ...gesture }: CommandInput<"click">,
  changes: Changes,
): Promise<Answer> {
  return clickOn(call, changes, selector, gesture);
}
