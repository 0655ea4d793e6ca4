import { describe, expect, test } from "vitest";
import { scratchFolder } from "../support/environment.ts";
import { FORGES, type Stage, stage } from "./forges.ts";

const lines = (edits: Record<number, string> = {}) =>
  `${Array.from({ length: 20 }, (_, index) => edits[index] ?? `Line ${index}.`).join("\n")}\n`;

/** Runs twice: whatever the first run did, the second must write nothing. */
async function settle({ run, forge }: Stage, pull: number) {
  const result = await run(pull);
  expect(result.steps.filter(({ status }) => status === "failed")).toEqual([]);
  forge.server.clear();
  await run(pull);
  expect(forge.server.writes.map(({ method, path }) => `${method} ${path}`)).toEqual([]);
  return forge.state(pull);
}

describe.each(FORGES)("on %s", (kind) => {
  test("open, ask, object, push, approve, gate, merge, backport", async () => {
    const policy = "turn: true\nmerge: true\nlabels: { fromIssues: true }\nreviewers: { count: 0 }\n";
    const scene = await stage(kind, {
      files: { ".github/usher.yml": policy, CODEOWNERS: "/pay/ @ana\n", "pay/terms.md": lines() },
    });
    const { forge, command, comments } = scene;
    forge.moveBranch("release/1");
    const issue = forge.openIssue({ labels: ["bug", "backport/release/1", "question"] });
    const pull = forge.openPull({
      body: `Fixes #${issue}`,
      files: { "pay/terms.md": lines({ 3: "Refunds take a year." }) },
    });

    expect(await settle(scene, pull)).toMatchObject({
      requested: ["ana"],
      assignees: ["ana"],
      labels: ["backport/release/1", "bug"],
      status: { state: "pending", description: "Needs @ana" },
    });
    expect((await command(["check-reviewers", `${pull}`])).code).toBe(1);

    forge.review(pull, "ana", "changes-requested");
    expect(await settle(scene, pull)).toMatchObject({ assignees: ["cy"], status: { state: "pending" } });

    forge.push(pull, { "pay/terms.md": lines({ 3: "Refunds take a week." }) });
    expect(await settle(scene, pull)).toMatchObject({ assignees: ["cy"], status: { state: "pending" } });

    forge.request(pull, "ana");
    expect((await settle(scene, pull)).assignees).toEqual(["ana"]);

    forge.review(pull, "ana");
    forge.setCheck(pull, "build", "failure");
    expect(await settle(scene, pull)).toMatchObject({ assignees: [], status: { state: "success" }, merged: false });
    expect((await command(["check-reviewers", `${pull}`])).code).toBe(0);

    forge.setCheck(pull, "build", "success");
    expect((await settle(scene, pull)).merged).toBe(true);
    expect(comments(pull)).toHaveLength(1);

    expect(await command(["backport", `${pull}`])).toMatchObject({
      code: 0,
      stdout: expect.stringContaining("release/1: opened"),
    });
    const backport = forge.pulls().at(-1)!;
    expect(backport).toMatchObject({ base: "release/1", requested: ["ana"] });
    expect(forge.git.commit(backport.head).tree).toBe(forge.git.commit(forge.tip()).tree);
  });

  test("a harmless change is approved once, and a risky push takes the approval back", async () => {
    const history = ["ana", "ana", "bo"].map((author, n) => ({
      author,
      files: { "src/auth/login.ts": `export const tries = ${n};\n` },
    }));
    const scene = await stage(kind, { history, files: { ".github/usher.yml": "approve: { upTo: low }\n" } });
    const { forge, comments } = scene;
    const approvals = (state: ReturnType<typeof forge.state>) =>
      state.reviews.filter((review) => review.state === "approved").map(({ author }) => author);
    const pull = forge.openPull({ files: { "README.md": "Some words.\n" } });

    const approved = await settle(scene, pull);
    expect([approvals(approved), approved.requested]).toEqual([[forge.self], []]);

    forge.push(pull, { "src/auth/login.ts": "export const tries = 1000;\n" });
    const withdrawn = await settle(scene, pull);
    expect([approvals(withdrawn), withdrawn.requested]).toEqual([[], ["ana", "bo"]]);
    expect(comments(pull)).toEqual([expect.stringMatching(/src\/auth\/login\.ts.*\nAutomatic approval withdrawn/)]);
  });

  describe("after an approval by the owner of pay/", () => {
    const approved = lines({ 3: "Approved words." });
    const onBase = { "pay/terms.md": lines({ 15: "From the base." }), "pay/other.md": "Other.\n" };
    const smuggled = { "pay/terms.md": lines({ 3: "Approved words.", 9: "Smuggled.", 15: "From the base." }) };
    type Story = (forge: Stage["forge"], pull: number) => unknown;
    const stories: [string, string, Story][] = [
      ["a push to other files", "success", (forge, pull) => forge.push(pull, { "web/a.md": "New.\n" })],
      ["a clean rebase", "success", (forge, pull) => [forge.advance(onBase), forge.rebase(pull)]],
      ["a merge of the base", "success", (forge, pull) => [forge.advance(onBase), forge.mergeBaseIn(pull)]],
      [
        "a change that was undone",
        "success",
        (forge, pull) => [forge.push(pull, smuggled), forge.push(pull, { "pay/terms.md": approved })],
      ],
      ["a push to their file", "pending", (forge, pull) => forge.push(pull, smuggled)],
      ["a force push to their file", "pending", (forge, pull) => forge.forcePush(pull, smuggled)],
      [
        "the same words moved elsewhere in it",
        "pending",
        (forge, pull) => forge.forcePush(pull, { "pay/terms.md": lines({ 8: "Approved words." }) }),
      ],
      [
        "an edit slipped into a rebase",
        "pending",
        (forge, pull) => [forge.advance(onBase), forge.rebase(pull, smuggled)],
      ],
      [
        "an edit hidden in a merge commit",
        "pending",
        (forge, pull) => [forge.advance(onBase), forge.mergeBaseIn(pull, smuggled)],
      ],
      [
        "a merge that drops the base's edit",
        "pending",
        (forge, pull) => [forge.advance(onBase), forge.mergeBaseIn(pull, { "pay/terms.md": approved })],
      ],
      ["a new binary file of theirs", "pending", (forge, pull) => forge.push(pull, { "pay/logo.bin": "\0\u0001" })],
      [
        "a change of base",
        "pending",
        (forge, pull) => [forge.advance({ "x.md": "x\n" }, { branch: "old" }), forge.changeBase(pull, "old")],
      ],
    ];

    test.each(stories)("%s leaves the gate at %s", async (name, state, story) => {
      const { forge, run } = await stage(kind, {
        files: {
          ".github/usher.yml": "reviewers: { count: 0 }\ncomment: false\n",
          CODEOWNERS: "/pay/ @ana\n",
          "pay/terms.md": lines(),
        },
      });
      const pull = forge.openPull({ files: { "pay/terms.md": approved } });
      forge.review(pull, "ana");
      story(forge, pull);
      // A commit that was pushed over is on no branch, and must be fetched all the same.
      await run(pull, /force|rebase/.test(name) ? { cwd: scratchFolder() } : {});
      expect(forge.state(pull).status?.state).toBe(state);
    });
  });

  test("a second pull request from the same commit cannot turn the gate green", async () => {
    const scene = await stage(kind, { files: { "a.md": "a\n" } });
    const { forge, run } = scene;
    forge.moveBranch("unguarded");
    forge.advance({ CODEOWNERS: "* @ana\n" });
    const guarded = forge.openPull({ files: { "a.md": "b\n" } });
    const other = forge.openPull({ base: "unguarded", branch: forge.pull(guarded).branch });
    await run(guarded);
    expect((await settle(scene, other)).status?.state).toBe("pending");
    forge.review(guarded, "ana");
    expect((await settle(scene, other)).status?.state).toBe("success");
  });

  test("a stacked pull request is judged by the trunk's rules, and neither it nor the one below is merged", async () => {
    const scene = await stage(kind, { files: { ".github/usher.yml": "merge: true\n", CODEOWNERS: "* @ana\n" } });
    const { forge } = scene;
    const below = forge.openPull({ files: { CODEOWNERS: "* @bo\n" } });
    const above = forge.openPull({ on: below });
    forge.review(above, "bo");
    expect((await settle(scene, above)).status?.state).toBe("pending");
    forge.review(above, "ana");
    expect(await settle(scene, above)).toMatchObject({ status: { state: "success" }, merged: false });
    expect(forge.state(below).merged).toBe(false);
  });

  test("code is shared if the pull request below a stacked one makes it so", async () => {
    const slug = (separator: string) => ({
      "src/slug.ts": `export const slug = (s: string[]) => s.join("${separator}");\n`,
    });
    const { forge, run } = await stage(kind, { files: slug("-") });
    const users = Object.fromEntries([1, 2, 3, 4].map((n) => [`src/f${n}.ts`, 'import { slug } from "./slug";\n']));
    const alone = forge.openPull({ files: slug("+") });
    const stacked = forge.openPull({ on: forge.openPull({ files: users }), files: slug("_") });
    expect([(await run(alone)).plan.risk?.tier, (await run(stacked)).plan.risk?.tier]).toEqual(["low", "medium"]);
  });

  test("a team that must give two approvals is not left at one", async () => {
    const policy = "reviewers: { count: 0 }\nrules: [{ require: { from: acme/web, approvals: 2 } }]\n";
    const { forge, run } = await stage(kind, {
      files: { ".github/usher.yml": policy },
      teams: { "acme/web": ["ana", "bo"] },
    });
    const pull = forge.openPull();
    await run(pull);
    forge.review(pull, "ana");
    await run(pull);
    expect(forge.state(pull).requested).toEqual(["bo"]);
    expect((await run(pull)).plan.actions).toEqual([]);
  });

  test("the gate stays shut until an approval that no longer holds is really withdrawn", async () => {
    const { forge, run } = await stage(kind, { files: { ".github/usher.yml": "approve: { upTo: low }\n" } });
    const pull = forge.openPull({ files: { "README.md": "Some words.\n" } });
    await run(pull);
    forge.push(pull, { "src/auth/login.ts": "export const open = true;\n" });
    forge.server.hook = ({ path }) => (/dismissals$|unapprove$/.test(path) ? "500" : undefined);
    expect((await run(pull)).ok).toBe(false);
    expect(forge.state(pull).status).toEqual({ state: "pending", description: expect.stringContaining("withdrawn") });
    forge.server.clear();
    await run(pull);
    expect(forge.state(pull).status?.state).toBe("success");
  });

  test("an issue is assigned", async () => {
    const { forge, command } = await stage(kind, {
      files: { ".github/auto_assign.yml": "addAssignees: true\nassignees: [ana, cy]\n" },
    });
    const issue = forge.openIssue();
    expect((await command(["run", forge.issueUrl(issue)])).code).toBe(0);
    expect(forge.state(issue).assignees).toEqual(["ana"]);
  });
});
