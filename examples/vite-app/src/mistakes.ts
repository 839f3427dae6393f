import { reportToClaude } from "devpanel-channel/client";

interface Cart {
  items: { price: number }[];
}

export const mistakes = {
  log(): void {
    console.error("The coupon service gave no answer");
  },

  throw(): void {
    const cart: Cart = JSON.parse("{}");
    document.title = `${cart.items.length} items`;
  },

  async reject(): Promise<void> {
    await Promise.resolve();
    throw new RangeError("The order is over the card's limit");
  },

  report(): void {
    try {
      new URL("not a receipt link");
    } catch (error) {
      reportToClaude(error, { source: "checkout" });
    }
  },

  build(): void {
    // Named at run time, so that the app still starts and builds.
    const script = Object.assign(document.createElement("script"), { type: "module" });
    script.src = `${import.meta.env.BASE_URL}src/broken.js`;
    document.head.append(script);
  },

  spam(): void {
    for (let row = 1; row <= 1000; row++) console.error(`Row ${row} has no price`);
  },
};
