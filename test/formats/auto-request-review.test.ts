import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { scratchFolder } from "../support/environment.ts";
import { checkScenario, planFor } from "../support/scenario.ts";
import { ARR, approve, check, findingsOf, OWN, problemsOf, pull, push } from "./support.ts";

const capped = "files:\n  '**': [ana, bo, di]\noptions:\n  number_of_reviewers: ";

test.each<[string, string, object, object, object?]>([
  ["one name where a list belongs is that name", "files:\n  '**': ana\n", pull(), { requested: ["ana"] }],
  ["names with commas between are a list", "files:\n  '**': ana, bo\n", pull(), { requested: ["ana", "bo"] }],
  ["@ needs no quotes", "files:\n  '**':\n    - @ana\n  'src/*': [@bo]\n", pull(), { requested: ["ana", "bo"] }],
  ["007 and 1e3 stay as written", "files:\n  '**': [007, 1e3]\n", pull(), { requested: ["007", "1e3"] }],
  ["a space after team: does no harm", "files:\n  '**':\n    - team: web\n", pull(), { requested: ["acme/web"] }],
  ["an empty file asks nobody", "", pull(), { requested: [], skipped: false }],
  ["a pattern with no value asks nobody", "files:\n  '**':\n", pull(), { requested: [] }],
  [
    "no means false",
    "files: {'**': ana}\noptions: {ignore_draft: no}\n",
    pull([], { draft: true }),
    { requested: ["ana"] },
  ],
  [
    "an empty keyword list replaces the default",
    "files: {'**': ana}\noptions: {ignored_keywords: []}\n",
    pull([], { title: "DO NOT REVIEW" }),
    { requested: ["ana"] },
  ],
  ["a cap of 0 asks nobody", `${capped}0`, pull(), { requested: [] }],
  [
    "a cap draws only what is missing",
    `${capped}2`,
    pull([approve("ana")]),
    { requested: { count: 1, from: ["bo", "di"] } },
  ],
  [
    "the cap holds for the defaults",
    "reviewers: {defaults: [ana, bo]}\noptions: {number_of_reviewers: 1}",
    pull(),
    { requested: { count: 1, from: ["ana", "bo"] } },
  ],
  [
    "someone removed by hand stays off",
    "files: {'**': [ana, bo]}",
    pull([{ request: "ana" }, { unrequest: "ana" }]),
    { requested: ["bo"] },
  ],
  [
    "the defaults do not replace someone already asked",
    "reviewers: {defaults: bo}\nfiles: {'**': ana}",
    pull([{ request: "ana" }]),
    { requested: [] },
  ],
  [
    "a group hides a login, one level only",
    "reviewers: {groups: {ana: [bo, web], web: [di, eli]}}\nfiles: {'**': ana}",
    pull(),
    { requested: ["bo", "web"] },
  ],
  [
    "a group may have any name",
    "reviewers: {groups: {core team: [ana, bo], __proto__: [di]}}\nfiles: {'**': [core team, __proto__, constructor]}",
    pull(),
    { requested: ["ana", "bo", "di", "constructor"] },
  ],
  [
    "a numeric author has an entry",
    "reviewers: {per_author: {007: [ana], 7: [bo]}}",
    pull([], { author: "007" }),
    { requested: ["ana"] },
  ],
  [
    "a team may be an author",
    "reviewers: {per_author: {'team:web': [ana]}}",
    pull(),
    { requested: ["ana"] },
    { teams: { "acme/web": ["cy"] } },
  ],
  [
    "a numeric pattern keeps its place in the order",
    "files: {'**': ana, 2024: bo}\noptions: {last_files_match_only: true}",
    pull([push("2024")]),
    { requested: ["bo"] },
  ],
  [
    "a bot's pull request is served, by busy people too",
    "files: {'**': ana}",
    pull([], { author: "renovate[bot]" }),
    { requested: ["ana"] },
    { people: { ana: { busy: true, openReviews: 40 } } },
  ],
])("%s", async (_, config, thePull, expected, rest = {}) => {
  await check({ files: { [ARR]: config }, pull: thePull, expect: expected, ...rest });
});

test("a renamed file counts by its new path", async () => {
  const files = { [ARR]: "files: {'old/**': ana, 'new/**': bo}", "old/a.ts": "a\n" };
  await check({
    files,
    pull: { author: "cy", timeline: [{ rename: { "old/a.ts": "new/a.ts" } }] },
    expect: { requested: ["bo"] },
  });
});

describe("the comment about access", () => {
  const files = { [ARR]: "files: {'src/**': [ana, bo], 'docs/**': [di]}" };
  const people = { bo: { access: "none" }, di: { access: "none" } };
  const commentIn = async (scenario: object) =>
    (await planFor({ files, pull: pull(), ...scenario })).actions.find((action) => action.type === "comment")?.body;

  test("names those who matched, or all under validate_all", async () => {
    expect(await commentIn({})).toBeUndefined();
    expect(await commentIn({ people })).toMatch(/\bbo\b/);
    expect(await commentIn({ people })).not.toMatch(/\bdi\b/);
    expect(await commentIn({ people, env: { USHER_REQUEST_REVIEW_VALIDATE_ALL: "true" } })).toMatch(/\bdi\b/);
  });

  test("turns into resolved", async () => {
    const comment = await commentIn({ people });
    expect(await commentIn({ pull: pull([{ comment, by: "usher[bot]" }]) })).toMatch(/Resolved/);
  });
});

describe("config", () => {
  const env = { USHER_REQUEST_REVIEW_CONFIG: "./.github/reviewers.yml" };

  test("moves the file", async () => {
    const files = { [ARR]: "files: {'**': ana}", ".github/reviewers.yml": "files: {'**': bo}" };
    const plan = await check({ env, files, pull: pull(), expect: { requested: ["bo"] } });
    expect(plan.sources).toEqual([".github/reviewers.yml"]);
  });

  test("warns of a missing file, and does nothing else", async () => {
    const plan = await planFor({ env, experts: ["ana"], pull: pull() });
    expect(plan.actions).toEqual([]);
    expect(plan.warnings).toEqual([expect.stringContaining(".github/reviewers.yml: there is no such file")]);
  });
});

describe("use_local", () => {
  function workspace(text?: string) {
    const folder = scratchFolder();
    mkdirSync(join(folder, ".github"));
    if (text) writeFileSync(join(folder, ARR), text);
    return { GITHUB_WORKSPACE: folder, USHER_REQUEST_REVIEW_USE_LOCAL: "true" };
  }

  test("reads the disk, and lint says why that is less safe", async () => {
    const env = workspace("files: {'**': bo}");
    await checkScenario({ env, files: { [ARR]: "files: {'**': ana}" }, pull: pull(), expect: { requested: ["bo"] } });
    expect(await findingsOf({}, env)).toContainEqual(expect.stringMatching(/^note .*choose its own reviewers/));
  });

  test("has no say in the gate or the merge", async () => {
    const env = workspace("files: {'**': []}\ngate: {status: never}\noptions: {ignore_draft: false}");
    const files = { CODEOWNERS: "* @ana\n", [OWN]: "merge: true\n" };
    await checkScenario({ env, files, pull: pull([approve("bo")]), expect: { gate: "pending", merge: false } });
    const byBot = pull([approve("ana")], { author: "renovate[bot]" });
    await checkScenario({ env, files, pull: byBot, expect: { gate: "success", merge: false } });
  });

  test("cannot be broken to keep an approval", async () => {
    const timeline = [push("README.md"), approve("usher[bot]"), push("src/auth/login.ts")];
    const files = { [OWN]: "approve: {upTo: low}\n" };
    const plan = await checkScenario({
      env: workspace("files: ["),
      files,
      pull: pull(timeline),
      expect: { withdraw: true },
    });
    expect(plan.warnings).toContainEqual(expect.stringContaining(`${ARR}:1`));
  });

  test("follows no link out of the work tree", async () => {
    const env = workspace();
    const outside = join(scratchFolder(), "private.yml");
    writeFileSync(outside, "hidden: value\n");
    symlinkSync(outside, join(env.GITHUB_WORKSPACE, ARR));
    expect(await problemsOf({}, env)).toEqual([`error ${ARR}: the file is a link that leads out of the work tree`]);
  });
});

test.each([
  ["commented", ["ana"]],
  ["changes-requested", ["ana"]],
  ["approved", []],
])("after a review that nobody asked for (%s), %j is asked", async (state, requested) => {
  const files = { [ARR]: "files: {'**': [ana]}\noptions: {number_of_reviewers: 1}" };
  await check({ files, pull: pull([{ review: "ana", state }]), expect: { requested } });
  await check({ files, pull: pull([{ review: "ana", state }, { request: "ana" }]), expect: { requested: [] } });
});
