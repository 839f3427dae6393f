import { expect, test } from "vitest";
import { HubClient } from "../../client/hub-client.ts";
import type { HttpRequest } from "../../client/platform.ts";
import { MessageSender } from "./message-sender.ts";

test("a retry reuses the upload and the id; a changed message gets a new id", async () => {
  const pushed: { id: string }[] = [];
  let uploads = 0;
  async function request({ url, body }: HttpRequest) {
    if (url.endsWith("/items"))
      throw (pushed.push(JSON.parse(String(body))), new Error("the answer was lost"));
    const file = { id: `f${++uploads}`, name: "a.txt", size: 1, sha256: "", type: "" };
    return { status: 201, body: new Blob([JSON.stringify(file)]).stream() };
  }
  const hub = new HubClient(
    { hub: "http://hub.test", token: "" },
    { request, connect: () => expect.unreachable() },
  );
  const sender = new MessageSender(hub.session("s"));
  const files = [new File(["a"], "a.txt")];
  for (const text of ["hello", "hello", "hello again"])
    await expect(sender.send(text, files, () => {})).rejects.toThrow("the answer was lost");

  expect(uploads).toBe(1);
  expect(pushed[1]).toEqual(pushed[0]);
  expect(pushed[2].id).not.toBe(pushed[0].id);
});
