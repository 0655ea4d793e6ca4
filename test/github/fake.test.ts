import { expect, test } from "vitest";
import { startGitHub } from "../fakes/github/index.ts";
import { github } from "./support.ts";

const graphql = (fields: string) =>
  ["POST", "/graphql", { query: `{ repository(owner: "acme", name: "shop") { ${fields} } }` }] as const;

test.each<[string, readonly [string, string, object?], RegExp]>([
  ["an unknown GraphQL field", graphql("pullRequest(number: 1) { isReady }"), /isReady/],
  ["a connection without a size", graphql("pullRequests { nodes { number } }"), /needs a `first`/],
  ["a field that the fake cannot answer", graphql("forkCount"), /non-nullable/],
  ["an unknown route", ["GET", "/repos/acme/shop/wishes"], /no such route/],
  ["an unknown parameter", ["GET", "/repos/acme/shop/pulls?colour=red"], /no parameter colour/],
  ["a wrong value", ["POST", "/repos/acme/shop/statuses/main", { state: "green" }], /state must be equal to one of/],
  [
    "an unknown field in a body",
    ["POST", "/repos/acme/shop/pulls/1/reviews", { commit: "main" }],
    /commit is not described/,
  ],
  ["a wrong answer of its own", ["GET", "/repos/acme/shop/collaborators/odd/permission"], /permission must be string/],
])("the fake fails a test for %s", async (_, [method, path, body], problem) => {
  const hub = await startGitHub({ people: { odd: { access: 7 as never } } });
  hub.openPull();
  await fetch(hub.url + path, {
    method,
    headers: { authorization: `token ${hub.token}` },
    body: body && JSON.stringify(body),
  });
  await expect(hub.stop()).rejects.toThrow(problem);
});

test("git itself accepts the world's objects, and a snapshot undoes everything", async () => {
  const hub = await github({
    files: { "a/b.txt": "1\n2\n3\n4\n5\n", "a.txt": "", "a-b": { mode: "100755", content: "" } },
  });
  const number = hub.openPull({ files: { "a/b.txt": "one\n2\n3\n4\n5\n" } });
  const [before, tip, restore] = [hub.state(number), hub.tip(), hub.snapshot()];
  hub.advance({ "a/b.txt": "1\n2\n3\n4\nfive\n" });
  hub.review(number, "ana");
  hub.merge(number, "rebase");
  expect(hub.git.run(["show", "main:a/b.txt"]).toString()).toBe("one\n2\n3\n4\nfive\n");
  hub.git.run(["fsck", "--strict"]);
  restore();
  expect(hub.state(number)).toEqual(before);
  expect(hub.git.run(["rev-parse", "main"]).toString().trim()).toBe(tip);
});
