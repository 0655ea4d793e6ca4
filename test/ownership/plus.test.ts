import { describe, expect, test } from "vitest";
import { checkScenario, planFor } from "../support/scenario.ts";
import { policyOf } from "./support.ts";

const push = { push: { "a.ts": "2\n" } };
const BYPASS = "[admin_bypass]\nenabled = true\n";
const bypassBy = (review: string, state = "approved") => ({ review, state, body: "CodeOwners Bypass: hotfix" });

function scenario(toml: string, timeline: object[], { owners = "* @ana\n", labels = [] as string[] } = {}) {
  return {
    files: { ".codeowners": owners, "codeowners.toml": toml, "a.ts": "1\n" },
    teams: { "acme/web": ["cy", "di"] },
    people: { fay: { access: "admin" }, gus: { access: "read" } },
    pull: { author: "cy", labels, timeline },
  };
}

type Row = [name: string, toml: string, timeline: object[], expected: object, owners?: string];
const run = (rows: Row[]) => {
  for (const [name, toml, timeline, expected, owners] of rows) {
    test(name, () => checkScenario({ ...scenario(toml, timeline, { owners }), expect: expected }));
  }
};
const open = { gate: "success" };
const shut = { gate: "pending" };
const [ana, bo, di, gus] = ["ana", "bo", "di", "gus"].map((review) => ({ review })) as [object, object, object, object];

describe("the seven holes are closed", () => {
  const moved = (to: string) => [{ rename: { "a.ts": to } }];
  const lapsed = { ...shut, dismissed: ["ana"] };
  run([
    ["1: no bypass while it is off", "[admin_bypass]\nenabled = false", [push, bypassBy("fay")], shut],
    ["2: no bypass by a comment", BYPASS, [push, bypassBy("fay", "commented")], shut],
    ["2: no bypass by a request for changes", BYPASS, [push, bypassBy("fay", "changes-requested")], shut],
    ["3: a request for changes ends an approval", "", [push, ana, { review: "ana", state: "changes-requested" }], shut],
    ["4: a move out needs the old owner", "", moved("free/a.ts"), { ...shut, requested: ["ana"] }, "a.ts @ana"],
    ["4: so does a move into an ignored folder", 'ignore = ["test"]', moved("test/a.ts"), shut],
    ["5: ignore takes whole names", 'ignore = ["test"]', [{ push: { "testing.ts": "1" } }], shut],
    ["6: an owner with read access does not count", "", [push, gus], shut, "* @ana @gus"],
    ["6: nor does a reader count towards max_reviews", "max_reviews = 1", [push, gus], shut],
    ["7: a new binary file ends an approval", "", [push, ana, { push: { "x.bin": "\0\u0001" } }], lapsed],
    ["7: so does a copy of approved lines", "", [{ push: { b: "x\n" } }, ana, { push: { c: "x\n" } }], lapsed],
  ]);
});

describe("codeowners.toml", () => {
  const SELF = "allow_self_approval = true\n";
  const TEAMS = "self_approval_via_teams = true\n";
  const UNSKIPPABLE = 'max_reviews = 2\nunskippable_reviewers = ["@Ana"]';
  const handOver = [{ push: { ".codeowners": "* @bo\n" } }, ana];
  run([
    ["min_reviews counts non-owners", "min_reviews = 2", [push, ana, bo], open],
    ["max_reviews waives the rest", "max_reviews = 2", [push, bo, di], open],
    ["max_reviews of 0 is off", "max_reviews = 0", [push, bo], shut],
    ["unskippable_reviewers are not waived", UNSKIPPABLE, [push, bo, di], shut],
    ["ignore takes a file", 'ignore = ["a.ts"]', [push], open],
    ["ignore takes a folder with its slash", 'ignore = ["[x]/"]', [{ push: { "[x]/y/z": "1" } }], open],
    ["ignore has no globs, and no empty entry", 'ignore = ["*.ts", "", "/", "**"]', [push], shut],
    ["disable_smart_dismissal", "disable_smart_dismissal = true", [push, ana, { push: { b: "1" } }], open],
    ["require_both_branch_reviewers", "require_both_branch_reviewers = true", handOver, shut],
    ["without it the base decides alone", "", handOver, open],
    ["an author among the owners still needs another", "", [push], shut, "* @ana @cy"],
    ["allow_self_approval leaves teams out", SELF, [push], shut, "* @acme/web"],
    ["self_approval_via_teams takes them in", SELF + TEAMS, [push], open, "* @acme/web"],
    ["self_approval_via_teams does nothing alone", TEAMS, [push], shut, "* @acme/web"],
    ["enforcement.approval approves once all is met", "[enforcement]\napproval = true", [push, ana], { approve: true }],
    ["enforcement.approval waits until then", "enforcement.approval = true", [push], { approve: false }],
    ["nothing approves without it", "", [push, ana], { approve: false }],
    ["allowed_users may bypass", `${BYPASS}allowed_users = ["BO"]`, [push, bypassBy("bo")], open],
    [
      "allowed_users holds only logins",
      `${BYPASS}allowed_users = ["$anyone", "acme/web"]`,
      [push, bypassBy("di")],
      shut,
    ],
    ["allowed_users needs enabled", '[admin_bypass]\nallowed_users = ["bo"]', [push, bypassBy("bo")], shut],
    ["keys are read in any letter case", "Min_Reviews = 2", [push, ana], shut],
  ]);

  const comment = async (...args: Parameters<typeof scenario>) =>
    (await planFor(scenario(...args))).actions
      .flatMap((action) => (action.type === "comment" ? action.body : []))
      .join();

  test("high_priority_labels flags the comment", async () => {
    const toml = 'high_priority_labels = ["P0"]';
    expect(await comment(toml, [push], { labels: ["P0"] })).toContain("Urgent");
    expect(await comment(toml, [push])).not.toContain("Urgent");
  });

  test("detailed_reviewers lists every file", async () => {
    const wide = [{ push: Object.fromEntries([..."abcdefg"].map((name) => [`${name}.md`, name])) }];
    expect(await comment("detailed_reviewers = true", wide)).toContain("g.md");
    expect(await comment("", wide)).not.toContain("g.md");
  });

  test("disable_review_status_comments drops the checklist and keeps the cc", async () => {
    const owners = "* @ana\n? * @bo";
    expect(await comment("", [push], { owners })).toMatch(/cc @bo.*To do/s);
    expect(await comment("disable_review_status_comments = true", [push], { owners })).toMatch(/^cc @bo <!--/);
  });

  test("suppress_unowned_warning", async () => {
    const warnings = async (toml: string) => (await planFor(scenario(toml, [push], { owners: "b @ana" }))).warnings;
    expect(await warnings("")).toEqual(["Unowned files: a.ts"]);
    expect(await warnings("suppress_unowned_warning = true")).toEqual([]);
  });

  test("enforcement.fail_check", async () => {
    const failCheck = async (toml: string) => (await policyOf({ "codeowners.toml": toml })).gate.failCheck;
    expect([await failCheck(""), await failCheck("[enforcement]\nfail_check = false")]).toEqual([true, false]);
  });
});

describe("a faulty codeowners.toml never loosens the gate", () => {
  run([
    ["bad syntax shuts it", "min_reviews = = 3", [push, ana], shut],
    ["the owners are still asked", "min_reviews = = 3", [push], { requested: ["ana"] }],
    ["so does deep nesting", `ignore = ${"[".repeat(5000)}`, [push, ana], shut],
    ["a bad min_reviews shuts it", 'min_reviews = "3"', [push, ana], shut],
    ["a bad unskippable_reviewers shuts it", 'max_reviews = 1\nunskippable_reviewers = "@ana"', [push, bo], shut],
    ["a bad switch that would loosen it stays off", 'allow_self_approval = "no"', [push], shut, "* @ana @cy"],
    ["a bad key of little weight holds nobody up", "detailed_reviewers = 1", [push, ana], open],
  ]);

  test.each([
    ["\nmin_reviews = = 3", { severity: "error", line: 2 }],
    ["\n\nmax_reviews = -1", { severity: "error", line: 3, hint: "its default is used" }],
    ["enforcement = true", { severity: "error", problem: "enforcement must be a table" }],
    ["min_review = 2", { severity: "warning", line: 1, hint: 'did you mean "min_reviews"?' }],
    ["[enforcement]\nmin_reviews = 2", { severity: "warning", line: 2, hint: "it belongs above the first [table]" }],
    ['ignore = ["test"]', { severity: "note", line: 1 }],
  ])("%j is reported", async (toml, finding) => {
    expect((await policyOf({ "codeowners.toml": toml })).findings).toContainEqual(expect.objectContaining(finding));
  });
});
