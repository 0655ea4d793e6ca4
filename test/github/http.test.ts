import { gzipSync } from "node:zlib";
import { expect, onTestFinished, test } from "vitest";
import { hostAt } from "../../src/forge/address.ts";
import { Http } from "../../src/forge/http/index.ts";
import { FakeServer, type Fault, type Reply } from "../fakes/server.ts";
import { client, github } from "./support.ts";

async function serve(...answers: (Fault | Reply)[]) {
  const server = await new FakeServer(() => ({ status: 200, body: "all of the answer" })).start();
  onTestFinished(() => server.stop());
  server.hook = ({ index }) => answers[index - 1];
  const address = { ...hostAt("github", server.url), repository: "acme/shop" };
  const http = new Http(
    { address, token: "s3cret", env: { USHER_TIMEOUT: answers.includes("hang") ? "0.5" : "" } },
    { authorization: "s3cret" },
  );
  return { server, send: (method: string) => http.send({ method, url: `${server.url}/x` }) };
}

test.each<Fault>(["500", "502-after", "hang", "reset", "cut-off"])(
  "after %s a read is tried again and a write is not",
  async (fault) => {
    expect((await (await serve(fault)).send("GET")).body.toString()).toBe("all of the answer");
    const { server, send } = await serve(fault);
    await expect(send("POST")).rejects.toThrow("may or may not have been made");
    expect(server.requests).toHaveLength(1);
  },
);

test.each<Fault>(["403-retry", "429-retry"])("%s is outwaited, for a write too", async (fault) => {
  expect((await (await serve(fault, fault)).send("POST")).status).toBe(200);
});

test("the wait that is asked for is kept", async () => {
  const { send } = await serve({ status: 429, headers: { "retry-after": "0.2" } });
  const began = Date.now();
  await send("GET");
  expect(Date.now() - began).toBeGreaterThanOrEqual(200);
});

const spent = { "x-ratelimit-remaining": "0", "x-ratelimit-reset": String(Math.floor(Date.now() / 1000) + 3600) };
test.each<[string, (Fault | Reply)[]]>([
  ["a long Retry-After", [{ status: 403, headers: { "retry-after": "3600" } }]],
  ["a spent budget", [{ status: 403, headers: spent }]],
  ["a spent GraphQL budget", [{ status: 200, headers: spent, body: { errors: [{ type: "RATE_LIMITED" }] } }]],
  ["a limit that never ends", Array(9).fill("403-retry")],
])("%s is a 429, never a lasting refusal", async (_, answers) => {
  await expect((await serve(...answers)).send("POST")).rejects.toMatchObject({ status: 429 });
});

test("a plain 403 is an answer, a redirect on the same host is followed, and gzip is unpacked", async () => {
  expect((await (await serve({ status: 403 })).send("GET")).status).toBe(403);
  const { send } = await serve(
    { status: 307, headers: { location: "/y" } },
    { status: 200, headers: { "content-encoding": "gzip" }, body: gzipSync("packed") },
  );
  expect((await send("POST")).body.toString()).toBe("packed");
});

test("neither a redirect nor a link to the next page takes the token to another host", async () => {
  const other = (await serve()).server;
  await expect((await serve({ status: 302, headers: { location: other.url } })).send("GET")).rejects.toThrow(
    "where the token may not go",
  );
  const hub = await github();
  hub.server.hook = () => ({
    status: 200,
    headers: { link: `<${other.url}/next>; rel="next"` },
    body: { workflows: [] },
  });
  await expect((await client(hub).extras()).runs!.list("Check")).rejects.toThrow("where the token may not go");
  expect(other.requests).toEqual([]);
});

test("an error that echoes the token does not hold it, and a page that is no API is named as such", async () => {
  const hub = await github();
  hub.server.hook = ({ headers }) => ({ status: 400, body: { message: `Odd header ${headers.authorization}` } });
  const error = await client(hub)
    .pull(1)
    .catch((caught) => caught);
  expect(error.message).toContain("Odd header token ***");
  expect(JSON.stringify(error, Object.getOwnPropertyNames(error))).not.toContain(hub.token);
  hub.server.hook = () => ({ status: 200, body: "<html>Sign in</html>" });
  await expect(client(hub).pull(1)).rejects.toThrow("not from GitHub's API");
  expect(() => client(hub, { USHER_TIMEOUT: "soon" })).toThrow("USHER_TIMEOUT");
});

test("no more than sixteen requests are under way at once", async () => {
  const { server, send } = await serve();
  let [now, most] = [0, 0];
  server.hook = async () => {
    most = Math.max(most, ++now);
    await new Promise((done) => setTimeout(done, 30));
    now--;
    return undefined;
  };
  await Promise.all(Array.from({ length: 40 }, () => send("GET")));
  expect(most).toBeGreaterThan(1);
  expect(most).toBeLessThanOrEqual(16);
});
