import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { usualSample } from "../../src/backtest/approvals.ts";
import { openArchive } from "../../src/backtest/archive.ts";
import { backtest } from "../../src/backtest/index.ts";
import { gini, measure } from "../../src/backtest/measures.ts";
import { revertedIn } from "../../src/backtest/reverts.ts";
import { readPast } from "../../src/expertise/past.ts";
import { Git } from "../../src/git/git.ts";
import { pastOf, type Step, times } from "../expertise/past.ts";
import { usher } from "../support/cli.ts";

async function replay(steps: Step[], { limit = 100, sample = 1 } = {}) {
  const { dir, env } = pastOf(steps);
  return backtest(await openArchive({ cwd: dir, env, offline: true, pulls: 0 }), { limit, sample, env });
}

const TEAMS = times(10, () => [
  { by: "cy", files: ["src/auth/login.ts"], reviewers: ["ana"] },
  { by: "cy", files: ["src/billing/tax.ts"], reviewers: ["bo"] },
]);

test("each change is ranked from those before it alone", async () => {
  const { reviewers } = await replay(times(8, (at) => ({ by: "cy", files: ["a.ts"], reviewers: [`once${at}`] })));
  expect(reviewers?.changes).toBe(8);
  expect(reviewers?.rankers.map(({ mrr }) => mrr)).toEqual([0, 0, 0, 0]);
});

test("where each folder has its reviewer usher finds them, and the baselines do not", async () => {
  const { reviewers } = await replay(TEAMS, { limit: 10 });
  expect(reviewers).toMatchObject({
    changes: 10,
    from: "2025-01-12",
    to: "2025-01-21",
    real: { gini: 0, busiest: 0.5 },
    people: [
      { id: "ana", real: 0.5, picked: 0.5 },
      { id: "bo", real: 0.5, picked: 0.5 },
    ],
  });
  expect(reviewers?.rankers.map(({ name, top1, top3 }) => [name, top1, top3])).toEqual([
    ["usher", 1, 1],
    ["the author's last reviewers", 0, 1],
    ["the most active reviewers", 0, 1],
    ["the files' last authors", 0, 0],
  ]);
});

const REGRETS: Step[] = [
  { by: "cy", files: { "README.md": "Shop\n", "src/auth/a.ts": "export const a = 1;\n" } },
  { by: "cy", files: { "src/auth/a.ts": "export const a = 2;\n" }, message: "Raise it" },
  { by: "cy", files: { "README.md": "A shop\n" }, message: "Reword \x1b[31m" },
  { by: "ci[bot]", files: { "README.md": "The shop\n" } },
  { by: "cy", files: { "src/auth/a.ts": "export const a = 3;\n" }, message: 'Revert "Raise it"' },
  { by: "cy", files: { "src/auth/a.ts": "export const a = 4;\n" }, message: 'Revert "Reword \x1b[31m"' },
];

test("approvals are counted, and so is every reverted change, even outside the sample", async () => {
  expect((await replay(REGRETS, { sample: 9 })).approvals).toMatchObject({ changes: 4, sampled: 4, share: 0.25 });
  expect((await replay(REGRETS, { sample: 1 })).approvals).toMatchObject({
    sampled: 1,
    share: 0,
    reverted: [{ subject: "Raise it", approved: false }, { approved: true }],
    approvedThenReverted: 1,
  });
});

test("a larger repository gets a smaller sample, within bounds", () => {
  expect([0, 1_000, 8_000, 1_000_000].map(usualSample)).toEqual([200, 200, 100, 40]);
});

test("the policy's own risk paths apply", async () => {
  const policy = { by: "ci[bot]", files: { ".github/usher.yml": "risk:\n  paths: { README.md: high }\n" } };
  expect((await replay([...REGRETS, policy], { sample: 9 })).approvals?.share).toBe(0);
});

test("a revert is found by id, by pull request or by title, and never points forward", async () => {
  const first = ["By id", "By number (#7)", "By title (#8)", "Kept"].map((message) => ({ by: "cy", message }));
  const [id] = pastOf(first).ids;
  const reverts = [
    `Undo\n\nThis reverts commit ${id?.slice(0, 9)}.`,
    "Undo\n\nReverts acme/shop#7",
    'Revert "By title" (#9)',
    'Revert "Later"',
    "Later",
  ];
  const { dir, ids, env } = pastOf([...first, ...reverts.map((message) => ({ by: "cy", message }))]);
  const { log } = await readPast({ git: await Git.open(dir), base: ids.at(-1)!, env, people: new Map() }, 100);
  expect([...revertedIn(log)]).toEqual([0, 1, 2].map((at) => [ids[at], ids[at + 4]]));
});

test.each([
  [[], 0],
  [[2, 2, 2], 0],
  [[0, 0, 0, 8], 0.75],
  [[3, 1], 0.25],
])("the Gini of %j is %d", (loads, expected) => {
  expect(gini(loads)).toBe(expected);
});

test("accuracy goes by the first true reviewer among ten picks", () => {
  const picks = [..."abcdefghijk"];
  const trials = [["a"], ["d", "b"], ["d"], ["k"]].map((truth, at) => ({ picks, truth, fresh: at < 2 }));
  expect(measure(trials)).toEqual({ top1: 0.25, top3: 0.5, mrr: 1.75 / 4, fresh1: 0.5, gini: 0.75, busiest: 1 });
});

test("the command prints a table, or JSON alone with its progress beside it, and can write a page", async () => {
  const { dir, env } = pastOf(TEAMS);
  const [screen, json] = await Promise.all([
    usher(["backtest", "--limit", "10", "--sample", "1"], { cwd: dir, env }),
    usher(["backtest", "--json", "--sample", "1", "--html", "page.html"], { cwd: dir, env }),
  ]);
  expect(screen.stdout).toMatch(/^ {2}usher +100% +100% +1\.00 +0\.00 +50%$/m);
  expect(screen.stdout).toMatch(/^ {2}what really happened +0\.00 +50%$/m);
  expect(json.json().reviewers.changes).toBe(20);
  expect(readFileSync(join(dir, "page.html"), "utf8")).toContain("the most active reviewers");
  expect(json.stderr).toContain("Replaying 21/21");
});

test("with no trailers it says what to do, and still shows approvals, as text", async () => {
  const { dir, env } = pastOf(REGRETS);
  const { code, stdout, stderr } = await usher(["backtest"], { cwd: dir, env });
  expect(code).toBe(0);
  expect(stderr).toMatch(/No commit names its reviewers.*--token/);
  expect(stdout).toContain("25% would have been approved automatically (1 of 4)");
  expect(stdout).toContain("Reword \\u001b[31m");
});

test("a revision that does not exist is bad input", async () => {
  const { dir, env } = pastOf(REGRETS);
  await expect(openArchive({ cwd: dir, env, base: "nope", pulls: 0 })).rejects.toMatchObject({ exitCode: 2 });
});
