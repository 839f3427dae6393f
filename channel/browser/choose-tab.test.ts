import { expect, test } from "vitest";
import { chooseTab } from "./choose-tab.ts";

const shared = (tab: number, person: string) => ({
  ...{ tab, person, peer: person, chromeId: 7, url: `https://shop.test/${tab}?q=1` },
  ...{ title: "", control: tab === 1, paused: false, tasks: [] },
});
const tabs = [shared(1, "Dev"), shared(2, "QA")];

test("with several tabs and nothing that points to one, it lists them and doesn't guess", () => {
  const list = "- Tab 1 (shop.test/1, Dev)\n- Tab 2 (shop.test/2, QA), read-only";
  expect(() => chooseTab(tabs, undefined, [undefined])).toThrow(list);
  expect(() =>
    chooseTab(tabs, undefined, [
      { tab: 1, at: 1 },
      { tab: 9, at: 2 },
    ]),
  ).toThrow(list);
});

test("a named tab wins, and then the newest hint", () => {
  const hints = [
    { tab: 1, at: 1 },
    { tab: 2, at: 2 },
  ];
  expect(chooseTab(tabs, 1, hints).person).toBe("Dev");
  expect(chooseTab(tabs, undefined, hints).person).toBe("QA");
});

test("a named tab that has gone is never swapped for the one that is left", () => {
  expect(() => chooseTab([tabs[0]], 2, [])).toThrow("Tab 2 isn't shared now");
  expect(() => chooseTab([], undefined, [])).toThrow("No tab is shared");
});
