import { describe, expect, test } from "vitest";
import type { GitLabOptions } from "../fakes/gitlab/index.ts";
import { gitlab, owned } from "./support.ts";

const text = (bytes?: Uint8Array) => bytes && Buffer.from(bytes).toString();
const many = (count: number) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`lib/${index}.md`, "Same.\n"]));

describe("the changed files", () => {
  test("come with their kinds and counts", async () => {
    const files = { "a.md": "1\n2\n", "gone.md": "-- x\n", "old.md": "Long enough to be found again.\n" };
    const { fake, client } = await gitlab({ files, maxPageSize: 2 });
    const pull = fake.openPull({
      files: { "a.md": "1\n++ b\n3\n", "b.bin": "\0", "gone.md": null, "old.md": null, "new.md": files["old.md"] },
    });
    const forge = await client();
    expect(await forge.change(await forge.pull(pull))).toEqual({
      files: [
        { path: "a.md", status: "modified", additions: 2, deletions: 1, binary: false },
        { path: "b.bin", status: "added", additions: 0, deletions: 0, binary: true },
        { path: "gone.md", status: "deleted", additions: 0, deletions: 1, binary: false },
        { path: "new.md", previousPath: "old.md", status: "renamed", additions: 0, deletions: 0, binary: false },
      ],
    });
  });

  test.each([
    ["cut off", { maxFiles: 1 }],
    ["collapsed", { collapseBytes: 1 }],
    ["collapsed without a flag", { collapseBytes: 1, legacy: true }],
  ] as [string, GitLabOptions][])("are incomplete when %s", async (_, options) => {
    const { fake, client } = await gitlab(options);
    const pull = fake.openPull({ files: { "a.md": "1\n", "z.md": "1\n" } });
    const forge = await client();
    expect((await forge.change(await forge.pull(pull))).incomplete).toMatch(/^GitLab/);
  });

  test("come from git when the list is cut off, so an owned one past the cut still counts", async () => {
    const { fake, run } = await gitlab({ files: owned("/z.md @ana\n"), maxFiles: 1 });
    const pull = fake.openPull({ files: { "a.md": "1\n", "z.md": "1\n" } });
    const { plan } = await run(pull);
    expect([plan.change.additions, plan.gate.missing.length, fake.state(pull).requested]).toEqual([2, 1, ["ana"]]);
  });
});

describe("the files of a commit", () => {
  test.each([
    ["a small", 150, 2],
    ["a large", 3000, 5],
  ])("of %s repository, with %i files, take at most %i requests", async (_, count, requests) => {
    const link = { mode: "120000", content: "lib/1.md" };
    const { fake, client } = await gitlab({ files: { ...many(count), "z/.codeowners": "", CODEOWNERS: link } });
    const files = (await client()).files(fake.tip());
    expect(await files.find(".codeowners")).toEqual(["z/.codeowners"]);
    expect(await files.read("nothing")).toBeUndefined();
    expect(fake.server.requests.length).toBeLessThanOrEqual(requests);
    expect(text(await files.read("CODEOWNERS"))).toBe("Same.\n");
  });

  test("come from git if the pages do not add up", async () => {
    const { fake, client } = await gitlab({ files: { CODEOWNERS: "* @ana\n" } });
    const short = { status: 200, headers: { "x-total": "1", "x-next-page": "" }, body: [] };
    fake.server.hook = ({ path }) => (path.endsWith("/tree") ? short : undefined);
    expect(await (await client()).files(fake.tip()).list()).toEqual(["CODEOWNERS"]);
  });

  test("that cannot be read are not taken for absent", async () => {
    const { client } = await gitlab();
    await expect((await client()).files("f".repeat(40)).read("CODEOWNERS")).rejects.toMatchObject({ status: 404 });
  });
});

test("linked issues leave out those of an outside tracker", async () => {
  const { fake, client } = await gitlab();
  const issue = fake.openIssue({ labels: ["bug"] });
  const pull = fake.openPull({ body: "Closes SHOP-1", message: `Fixes #${issue}` });
  const forge = await client();
  expect(await forge.linkedIssues(await forge.pull(pull))).toEqual([{ number: issue, open: true, labels: ["bug"] }]);
});

test("labels are added and removed without touching the others", async () => {
  const { fake, perform } = await gitlab();
  const pull = fake.openPull({ labels: ["keep", "old"] });
  await perform(pull, { type: "remove-labels", labels: ["old"] });
  await expect(perform(pull, { type: "add-labels", labels: ["risk: low", "a,b"] })).rejects.toThrow("no comma");
  expect(fake.state(pull).labels).toEqual(["keep", "risk: low"]);
});

test("the records for a report hold open and recent merge requests", async () => {
  const { fake, client } = await gitlab();
  const [old, open, merged] = [fake.openPull(), fake.openPull({ draft: true }), fake.openPull()];
  fake.close(old);
  fake.setDraft(open, false);
  const since = fake.tick();
  fake.request(merged, "ana");
  fake.review(merged, "ana");
  fake.comment(merged, "other-bot", "Hi <!-- usher:comment v1 -->");
  const commit = fake.merge(merged, "squash");
  const extras = await (await client()).extras();
  expect(await extras.records({ since, limit: 9 })).toMatchObject([
    {
      number: merged,
      mergeCommit: commit,
      requested: [],
      reviews: [{ state: "approved" }],
      usherComment: expect.stringContaining("Hi"),
      usherAccount: "other-bot",
      requestEvents: [{ name: "ana", by: "cy" }],
    },
    { number: open, state: "open", readyAt: expect.any(String) },
  ]);
  expect([extras.runs, await extras.requiresGate("main")]).toEqual([undefined, false]);
});

test("a sweep serves every page although it merges as it goes, and a quiet one costs seven requests each", async () => {
  const policy = "reviewers: { count: 0, history: false }\ncomment: false\nmerge: true\n";
  const { fake, command } = await gitlab({ files: owned("* @ana\n", policy), maxPageSize: 10 });
  const pulls = fake.openPulls(30, (index) => ({ draft: index > 1 }));
  for (const pull of [1, 2]) fake.review(pull, "ana");
  for (const pull of pulls.slice(2)) fake.request(pull, "ana");
  expect(await command(["run", "--all"])).toMatchObject({ code: 0 });
  expect(pulls.map((pull) => fake.state(pull).status?.state)).toEqual(
    pulls.map((pull) => (pull > 2 ? "pending" : "success")),
  );
  expect(pulls.filter((pull) => fake.state(pull).merged)).toEqual([1, 2]);
  fake.server.clear();
  await command(["run", "--all"]);
  expect(fake.server.writes).toEqual([]);
  expect(fake.server.requests.length).toBeLessThanOrEqual(28 * 7 + 20);
});
