import { expect, test } from "vitest";
import { planFor } from "../support/scenario.ts";
import {
  ARR,
  ASSIGN,
  approve,
  check,
  expectSamePlanAfterMigrating,
  findingsOf,
  MODULE_OWNERS,
  MODULE_PATHS,
  OWN,
  pull,
  ROSTER,
} from "./support.ts";

const files = {
  [ARR]: "files: {'**': [ana, bo]}",
  [ASSIGN]: "addReviewers: true\nreviewers: [BO, di]\nskipKeywords: [wip]\nnumberOfReviewers: 0",
  [MODULE_PATHS]: '{"src/": "Core"}',
  [MODULE_OWNERS]: '{"Core": ["@ana", "eli"]}',
  [ROSTER]: '{"reviewers": [{"login": "ana", "unavailable_until": "2027-01-01"}, {"login": "gus"}]}',
};

test("every format is read, and nobody is asked twice", async () => {
  const plan = await check({ files, pull: pull(), expect: { requested: ["ana", "bo", "di", "eli"] } });
  expect(plan.picks).toHaveLength(4);
  await expectSamePlanAfterMigrating({ files, pull: pull() });
  expect(plan.sources).toEqual(Object.keys(files));
});

test.each<[string, object, object]>([
  [
    "one tool's keyword does not stop another",
    { pull: pull([], { title: "wip" }) },
    { requested: ["ana", "bo", "eli"] },
  ],
  ["a draft is served by those that serve drafts", { pull: pull([], { draft: true }) }, { requested: ["ana", "eli"] }],
  [
    "the roster's load limit is not the others'",
    { people: { bo: { openReviews: 9 } } },
    { requested: ["ana", "bo", "di", "eli"] },
  ],
  [
    "CODEOWNERS still gates",
    { files: { ...files, CODEOWNERS: "* @fay\n" }, pull: pull([approve("ana")]) },
    { gate: "pending" },
  ],
  [
    "also when a tool skips",
    { files: { [ASSIGN]: files[ASSIGN], CODEOWNERS: "* @fay\n" }, pull: pull([], { title: "wip" }) },
    { gate: "pending", skipped: true },
  ],
  [
    "so does Codeowners Plus",
    {
      files: { ...files, ".codeowners": "* @fay\n", "codeowners.toml": "min_reviews = 2\n" },
      pull: pull([approve("fay")]),
    },
    { gate: "pending" },
  ],
  [
    "usher.yml adds its own rules",
    { files: { ...files, [OWN]: "rules:\n  - request: {from: [fay, ana], count: 1}\n  - require: hal\n" } },
    { gate: "pending" },
  ],
])("%s", async (_, scenario, expected) => {
  await check({ files, pull: pull(), ...scenario, expect: expected });
});

test.each<[RegExp, string, string, string]>([
  [/draws one person/, ASSIGN, "addReviewers: true\nreviewers: [ana, bo]", "addReviewers: true\nreviewers: [ana]"],
  [
    /0 means everyone/,
    ASSIGN,
    "addAssignees: true\nnumberOfReviewers: 1\nnumberOfAssignees: 0",
    "addAssignees: true\nnumberOfAssignees: 0",
  ],
  [/asks the teams/, ASSIGN, "addReviewers: true\nreviewers: [/web]", "addReviewers: true\nreviewers: [web]"],
  [/already asked count/, ARR, "options: {number_of_reviewers: 2}", "options:"],
  [/file by file/, ARR, "options: {last_files_match_only: true}", "options: {last_files_match_only: false}"],
  [/matches no file/, ARR, "files: {docs/: ana}", "files: {docs/**: ana}"],
  [/means least-loaded/, ROSTER, '{"strategy": "round-robin"}', "{}"],
])("the note %s is given only where it applies", async (note, file, applies, doesNot) => {
  const notes = async (text: string) =>
    (await findingsOf({ [file]: text })).filter((found) => found.startsWith("note")).join("\n");
  expect(await notes(applies)).toMatch(note);
  expect(await notes(doesNot)).not.toMatch(note);
});

test.each(["max_reviews = 1", "allow_self_approval = true"])("%s does not ease Teleport's check", async (toml) => {
  const reviewers = { coreReviewers: { cy: {}, ana: { owner: true } }, docsReviewers: {}, admins: ["root"] };
  await check({
    files: { ".codeowners": "* @ana\n", "codeowners.toml": toml },
    env: { USHER_REVIEWERS: JSON.stringify(reviewers) },
    pull: pull([approve("ana")]),
    expect: { gate: "pending" },
  });
});

test.each<[string, object]>([
  ["CODEOWNERS", { CODEOWNERS: "* @fay\n" }],
  ["Codeowners Plus", { ".codeowners": "* @fay\n" }],
  ["CODEOWNERS beside usher.yml", { CODEOWNERS: "* @fay\n", [OWN]: "version: 1" }],
])("a tool that serves drafts leaves %s quiet", async (_, owners) => {
  await check({
    files: { [MODULE_PATHS]: files[MODULE_PATHS], [MODULE_OWNERS]: files[MODULE_OWNERS], ...owners },
    pull: pull([], { draft: true }),
    expect: { requested: ["ana", "eli"], comment: [], gate: "pending" },
  });
});

test.each([
  [{ [ROSTER]: files[ROSTER] }, ["gus"]],
  [{ [MODULE_PATHS]: files[MODULE_PATHS], [MODULE_OWNERS]: files[MODULE_OWNERS] }, ["ana", "eli"]],
])("a pending request for a bot stops no tool (%#)", async (files, requested) => {
  await check({ files, pull: pull([{ request: "copilot[bot]" }]), expect: { requested } });
});

test("one tool's skip does not come to stop another's merge and labels in a migration", async () => {
  await check({
    files: { [ROSTER]: files[ROSTER] },
    env: { USHER_ACTIONS: "merge,copy-labels-linked" },
    issues: { 3: { labels: ["bug"] } },
    pull: pull([{ request: "bo" }, approve("di")], { body: "Fixes #3" }),
    expect: { merge: true, labels: ["bug"] },
  });
});

test("the comment about access is not resolved while the name still has none", async () => {
  const scenario = { files: { [ARR]: "files: {docs/**: ana}", [ROSTER]: '{"reviewers": ["fay", "gus"]}' } };
  const people = { fay: { access: "none" } };
  const first = await check({ ...scenario, people, pull: pull(), expect: { requested: ["gus"], comment: ["`fay`"] } });
  const comment = first.actions.find((action) => action.type === "comment")?.body;
  const later = { ...scenario, pull: pull([{ request: "gus" }, { comment, by: "usher[bot]" }]) };
  expect((await planFor({ ...later, people })).actions).toEqual([]);
  await check({ ...later, expect: { comment: ["Resolved"] } });
});

test("someone whom one tool asks is not listed as without access for another", async () => {
  await check({
    files: { [ARR]: "files: {'**': fay}", CODEOWNERS: "* @fay @bo\n" },
    people: { fay: { access: "read" } },
    pull: pull(),
    expect: { requested: ["bo", "fay"], comment: [] },
  });
});
