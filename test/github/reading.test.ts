import { expect, test } from "vitest";
import { client, filesNamed, github } from "./support.ts";

const text = (bytes?: Uint8Array) => bytes && Buffer.from(bytes).toString();

test("reviews say whose they are and what they were, and words put in by others are dropped", async () => {
  const hub = await github();
  const number = hub.openPull();
  hub.editReview(hub.review(number, "ana"), "bypass", "cy");
  hub.editReview(hub.review(number, "bo", "changes-requested"), "mended", "bo");
  hub.review(number, "di");
  hub.dismiss(number, "di");
  hub.dismiss(number, "bo");
  hub.review(number, "ed", "pending");
  hub.review(number, "lint[bot]", "commented");
  hub.review(number, hub.self);
  const { reviews } = await client(hub).pull(number);
  expect(reviews.filter(({ tampered }) => tampered)).toMatchObject([{ author: "ana" }]);
  expect(
    reviews.map(({ author, state, body, wasApproval, own, bot }) => [author, state, body, wasApproval, own, bot]),
  ).toEqual([
    ["ana", "approved", "", undefined, false, false],
    ["bo", "dismissed", "mended", undefined, false, false],
    ["di", "dismissed", "", true, false, false],
    ["lint[bot]", "commented", "", undefined, false, true],
    ["usher[bot]", "approved", "", undefined, true, true],
  ]);
});

test("what people took off is told apart from what usher took off", async () => {
  const hub = await github();
  const number = hub.openPull({ labels: ["a", "b"] });
  for (const [label, login, by] of [
    ["a", "ana", "cy"],
    ["b", "bo", hub.self],
  ] as const) {
    hub.unlabel(number, label, { by });
    hub.assign(number, login);
    hub.unassign(number, login, { by });
    hub.request(number, login);
    hub.unrequest(number, login, { by });
  }
  const pull = await client(hub).pull(number);
  expect(pull.removed).toEqual({ labels: ["a"], assignees: ["ana"] });
  expect(pull.requestEvents.filter(({ type }) => type === "removed")).toMatchObject([
    { name: "ana", own: false },
    { name: "bo", own: true },
  ]);
});

test("long lists are read to their end, and an endless one is marked", async () => {
  const hub = await github();
  const number = hub.openPull();
  for (let index = 0; index < 150; index++) {
    hub.comment(number, "ana", "<!-- usher:comment v1 -->");
    hub.review(number, "bo", "commented");
  }
  hub.comment(number, hub.self, "ours");
  hub.review(number, "ana", "changes-requested");
  const pull = await client(hub).pull(number);
  expect(pull).toMatchObject({ ownComments: [{ body: "ours" }], incomplete: undefined });
  expect(pull.reviews.at(-1)).toMatchObject({ author: "ana", state: "changes-requested" });
  for (let index = 0; index < 3100; index++) hub.comment(number, "ana", "+1");
  expect((await client(hub).pull(number)).incomplete).toBeDefined();
});

test("a stack takes its trunk from the bottom, and a long-lived branch with a pull request of its own is no stack", async () => {
  const hub = await github({ protection: { integration: { approvals: 1 }, ruled: { approvals: 1, ruleset: true } } });
  const trunkOf = async (number: number) => (await client(hub).pull(number)).trunk;
  const bottom = hub.openPull();
  expect(await trunkOf(bottom)).toBeUndefined();
  expect(await trunkOf(hub.openPull({ on: hub.openPull({ on: bottom }) }))).toEqual({
    branch: "main",
    commit: hub.tip(),
  });

  for (const branch of ["develop", "integration", "ruled"]) {
    hub.openPull({ branch });
    const onIt = hub.openPull({ base: branch });
    expect(await trunkOf(onIt)).toBeUndefined();
    expect(await trunkOf(hub.openPull({ on: onIt }))).toEqual({ branch, commit: hub.tip(branch) });
  }
  hub.openPull({ branch: "main", base: "develop" });
  expect(await trunkOf(bottom)).toBeUndefined();

  hub.advance({ a: "" }, { branch: "shared" });
  hub.openPull({ branch: "shared", fork: true });
  expect(await trunkOf(hub.openPull({ base: "shared" }))).toBeUndefined();

  const above = hub.openPull({ on: bottom });
  hub.changeBase(bottom, hub.pull(above).branch);
  expect((await trunkOf(above))?.branch).toBe("main");
});

test("membership is known for members and for outsiders", async () => {
  const hub = await github({ people: { eve: { access: "none" }, vi: { member: false } } });
  const isMember = async (pull: object) => (await client(hub).pull(hub.openPull(pull))).authorIsMember;
  expect([await isMember({}), await isMember({ author: "eve", fork: true }), await isMember({ author: "vi" })]).toEqual(
    [true, false, false],
  );
});

test("a number that is no pull request, and a repository that is not there, are 404", async () => {
  const hub = await github();
  const issue = hub.openIssue({ labels: ["bug"] });
  for (const number of [issue, 99])
    await expect(client(hub).pull(number)).rejects.toMatchObject({
      status: 404,
      message: `acme/shop has no pull request #${number}.`,
    });
  expect(await client(hub).issue(issue)).toMatchObject({ kind: "issue", labels: ["bug"], state: "open" });
  await expect(client({ ...hub, repository: "acme/gone" } as typeof hub).pull(1)).rejects.toThrow(
    "no repository acme/gone",
  );
});

test.each(["pull-requests", "contents"])("without %s nothing is read, and the permission is named", async (scope) => {
  const hub = await github({ permissions: { [scope]: "none" } });
  await expect(client(hub).pull(hub.openPull())).rejects.toMatchObject({
    status: 403,
    message: expect.stringContaining(`\`${scope}: read\``),
  });
});

test("a change has both names of a renamed file", async () => {
  const hub = await github({ files: { "old.txt": "a\nb\nc\n", "gone.txt": "x\n" } });
  const number = hub.openPull({ files: { "old.txt": null, "new.txt": "a\nb\nc\n", "gone.txt": null } });
  const forge = client(hub);
  expect(await forge.change(await forge.pull(number))).toEqual({
    files: [
      { path: "gone.txt", status: "deleted", additions: 0, deletions: 1 },
      { path: "new.txt", previousPath: "old.txt", status: "renamed", additions: 0, deletions: 0 },
    ],
  });
});

test("files are never those of a later head, and past 3000 the list is marked", async () => {
  const hub = await github();
  const forge = client(hub);
  const [small, large] = await Promise.all(
    [10, 150].map((count) => forge.pull(hub.openPull({ files: filesNamed(count) }))),
  );
  hub.push(small!.number, { "late.txt": "" });
  hub.push(large!.number, { "src/file-0.js": null, "late.txt": "" });
  expect((await forge.change(small!)).files.map(({ path }) => path)).toEqual(Object.keys(filesNamed(10)));
  expect((await forge.change(large!)).incomplete).toMatch(/changed while/);
  const huge = await forge.pull(hub.openPull({ files: filesNamed(3001) }));
  expect((await forge.change(huge)).incomplete).toMatch(/3000 of its 3001/);
});

test("files are read byte for byte, through links, and found in a tree that GitHub cuts off", async () => {
  const wide = Buffer.from("\ufeff* @ana\n", "utf16le");
  const latin = Buffer.from("# caf\xe9\n", "latin1");
  const long = "# filler\n".repeat(70_000);
  const deep = { "a/b/.codeowners": "", "z/y/.codeowners": "", ...filesNamed(8, "m") };
  const hub = await github({
    treeLimit: 9,
    files: { wide, latin, long, "real/owners": "* @bo\n", link: { mode: "120000", content: "real/owners" }, ...deep },
  });
  const files = client(hub).files(hub.tip());
  expect(await Promise.all(["wide", "latin", "absent", "real"].map((path) => files.read(path)))).toEqual([
    wide,
    latin,
    undefined,
    undefined,
  ]);
  expect(text(await files.read("long"))).toBe(long);
  expect(text(await files.read("link"))).toBe("* @bo\n");
  expect(await files.find(".codeowners")).toEqual(["a/b/.codeowners", "z/y/.codeowners"]);
});

test("the policy comes from the base branch, not from the default one that was listed ahead", async () => {
  const hub = await github({ files: { "a/.codeowners": "" } });
  hub.advance({ "b/.codeowners": "", CODEOWNERS: "* @bo\n" }, { branch: "v1" });
  const forge = client(hub);
  const files = forge.files((await forge.pull(hub.openPull({ base: "v1" }), ["CODEOWNERS"])).base.commit);
  expect(await files.find(".codeowners")).toEqual(["a/.codeowners", "b/.codeowners"]);
  expect(text(await files.read("CODEOWNERS"))).toBe("* @bo\n");
});

test("a file that GitHub fails to give is not taken for absent", async () => {
  const hub = await github();
  const errors = [{ type: "SERVICE_UNAVAILABLE", path: ["repository", "object", "file0"], message: "Timeout" }];
  hub.server.hook = () => ({ status: 200, body: { data: { repository: { object: { file0: null } } }, errors } });
  await expect(client(hub).files(hub.tip()).read("CODEOWNERS")).rejects.toThrow("Timeout");
});

test("linked issues come from the body and from commits, on any base", async () => {
  const hub = await github();
  const [open, closed] = [hub.openIssue({ labels: ["bug"] }), hub.openIssue({ labels: ["old"] })];
  hub.close(closed);
  hub.advance({}, { branch: "v1" });
  const number = hub.openPull({
    base: "v1",
    body: `Fixes #${open}, fixes #99, closes #${hub.openPull()}`,
    message: `Resolves #${closed}`,
  });
  const forge = client(hub);
  expect(await forge.linkedIssues(await forge.pull(number))).toEqual([
    { number: open, open: true, labels: ["bug"] },
    { number: closed, open: false, labels: ["old"] },
  ]);
});

test("pull requests with one head commit know of each other", async () => {
  const hub = await github();
  hub.moveBranch("v1");
  const { branch, head } = hub.pull(hub.openPull());
  hub.openPull({ branch, base: "v1" });
  hub.setHead(hub.pull(hub.openPull({ fork: true })), head);
  hub.close(hub.openPull({ branch }));
  hub.openPull({ on: 1 });
  const forge = client(hub);
  expect((await forge.pull(1)).twins?.toSorted()).toEqual([2, 3]);
  expect(await (await forge.extras()).openPullsAt?.(head)).toEqual([1, 2, 3]);
});

test("closed pull requests from the same branch do not hide an open one", async () => {
  const hub = await github();
  const { branch } = hub.pull(hub.openPull());
  for (let count = 0; count < 25; count++) hub.close(hub.openPull({ branch }));
  expect((await client(hub).pull(hub.openPull({ branch }))).twins).toEqual([1]);
});
