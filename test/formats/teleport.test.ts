import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { usher } from "../support/cli.ts";
import { scratchFolder } from "../support/environment.ts";
import { approve, check, problemsOf, pull, push } from "./support.ts";

const envOf = (json: object) => ({ USHER_REVIEWERS: JSON.stringify(json) });
const pending = { gate: "pending" };
const success = { gate: "success" };
const docs = push("docs/a.md");
const mixed = push("docs/a.md", "src/a.ts");

describe("the map of authors", () => {
  const map = { CY: ["ana", "bo"], "*": ["di", "eli"], settings: { admins: ["root"], docsReviewers: ["doc"] } };
  const outsider = { author: "zed" };

  test.each<[string, object, object, object?]>([
    ["the author's list is asked", pull(), { requested: ["ana", "bo"], ...pending }],
    ["anyone else gets the list of *", pull([], outsider), { requested: ["di", "eli"] }],
    ["the empty key stands for *", pull(), { requested: ["di"] }, { "": "di" }],
    ["docs alone go to the docs reviewers", pull([push("rfd/1.txt", "src/README.md")]), { requested: ["doc"] }],
    ["docs with code go to both", pull([mixed]), { requested: ["doc", "ana", "bo"] }],
    ["vendored docs are code", pull([push("vendor/x/README.md")]), { requested: ["ana", "bo"] }],
    ["no files are code", { author: "cy" }, { requested: ["ana", "bo"], ...pending }],
    ["with no docs reviewers docs are code", pull([docs]), { requested: ["di"], ...pending }, { "*": ["di"] }],
    ["one of two approvals is too few", pull([approve("ana")]), { requested: ["bo"], ...pending }],
    [
      "a comment does not undo an approval",
      pull([approve("ana"), approve("bo"), { review: "bo", state: "commented" }]),
      success,
    ],
    [
      "a request for changes does",
      pull([approve("ana"), approve("bo"), { review: "bo", state: "changes-requested" }]),
      pending,
    ],
    [
      "an insider's approvals survive a push",
      pull([approve("ana"), approve("bo"), push("b.ts")]),
      { ...success, dismissed: [] },
    ],
    ["one admin passes an insider", pull([approve("root")]), success],
    ["an admin does not pass an outsider", pull([approve("root")], outsider), pending],
    ["an outsider passes with the whole list", pull([approve("di"), approve("eli")], outsider), success],
    [
      "an outsider's push dismisses",
      pull([approve("di"), approve("eli"), push("b.ts")], outsider),
      { ...pending, dismissed: ["di", "eli"] },
    ],
    ["an author on the list needs the others", pull([approve("eli")], { author: "di" }), success],
    ["an author who is the whole list still needs someone", pull(), pending, { "*": ["cy"] }],
    ["so does one with an empty list", pull(), pending, { cy: [], "*": ["di"] }],
  ])("%s", async (_, thePull, expected, json = map) => {
    await check({ env: envOf(json), pull: thePull, expect: expected });
  });

  test("neither an admin nor a push does anything to CODEOWNERS", async () => {
    const scenario = { env: envOf(map), files: { CODEOWNERS: "* @fay\n" } };
    await check({ ...scenario, pull: pull([approve("root")]), expect: pending });
    await check({
      ...scenario,
      pull: pull([approve("root"), approve("fay"), push("b.ts")]),
      expect: { ...pending, dismissed: [] },
    });
  });
});

describe("today's JSON", () => {
  const today = {
    coreReviewers: {
      ana: { owner: true },
      old: { owner: true },
      bo: {},
      cy: {},
      db: { owner: true, preferredOnly: true, preferredReviewerFor: ["lib/db", "!lib/db/gen", "docs/db/"] },
    },
    cloudReviewers: { sky: { owner: true }, rain: {} },
    repoReviewers: { Tools: { tess: { owner: true }, tom: {} } },
    docsReviewers: { doc: {}, gone: {} },
    codeReviewersOmit: { old: false },
    docsReviewersOmit: { gone: true },
    admins: ["root", "boss"],
    releaseReviewers: ["rel"],
    settings: {
      releaseFiles: ["version.go", "Makefile"],
      repositories: { cloud: { singleApproverPaths: ["/deploy/"], singleApproverAuthors: ["dependabot[bot]"] } },
    },
  };
  const outsider = { author: "zed", fork: true };
  const both = [approve("ana"), approve("bo")];
  const lines = (path: string, count: number) => ({ push: { [path]: "x\n".repeat(count) } });
  const release = { head: "release/1.2" };
  const cloud = { repository: "acme/cloud" };
  const changed = (more: object) => ({ env: envOf({ ...today, ...more }) });

  test.each<[string, object, object, object?]>([
    ["one of each group is asked, never someone omitted", pull(), { requested: ["ana", "bo"], ...pending }],
    ["only what is missing is asked", pull([{ request: "ana" }]), { requested: ["bo"] }],
    ["a preferred reviewer fills the group's place", pull([push("lib/db/a.go")]), { requested: ["db", "bo"] }],
    ["but not for an excluded path", pull([push("lib/db/gen/a.go")]), { requested: ["ana", "bo"] }],
    ["docs go to docs and preferred reviewers", pull([push("docs/db/a.md")]), { requested: ["doc", "db"] }],
    ["docs with code go to both", pull([mixed]), { requested: ["doc", "ana", "bo"] }],
    ["a dot file is code", pull([push(".github/.x")]), { requested: ["ana", "bo"] }],
    [
      "docs without reviewers go to the admins",
      pull([docs]),
      { requested: ["root", "boss"] },
      changed({ docsReviewers: {} }),
    ],
    [
      "no files go to the admins, who alone can pass them",
      { author: "cy", timeline: both },
      { requested: ["root", "boss"], ...pending },
    ],
    ["an outsider gets two different admins", pull([], outsider), { requested: ["root", "boss"] }],
    ["the cloud repository has its own reviewers", pull(), { requested: ["sky", "rain"] }, cloud],
    ["a repository's own map wins", pull(), { requested: ["tess", "tom"] }, { repository: "acme/tools" }],
    [
      "a backport asks the original's reviewers, less bots",
      pull([], { base: "branch/v9", title: "Fix (#3)" }),
      { requested: ["ana", "bo", "fay"] },
      { pulls: { 3: { reviewers: ["ana", "bo", "fay", "x[bot]"] } } },
    ],
    ["a backport with no original is served as usual", pull([], { base: "branch/v9" }), { requested: ["ana", "bo"] }],
    ["two approvals with an owner pass, and survive a push", pull([...both, push("b.ts")]), success],
    ["an omitted reviewer's approval counts", pull([approve("old"), approve("ana")]), success],
    ["an owner alone is too few", pull([approve("ana"), approve("fay")]), pending],
    ["two without an owner are too few", pull([docs, approve("bo"), approve("doc")]), pending],
    ["a docs reviewer counts on docs", pull([mixed, approve("ana"), approve("doc")]), success],
    ["but not on code", pull([approve("ana"), approve("doc")]), pending],
    ["nobody counts in both groups", pull([push("docs/db/a.md"), approve("db")]), pending],
    ["one admin passes an insider", pull([approve("root")]), success],
    ["and a member of the organisation", pull([approve("root")], { author: "new" }), success],
    ["an outsider needs two", pull([approve("root"), ...both], outsider), pending],
    ["and passes with two", pull([approve("root"), approve("boss")], outsider), success],
    ["do-not-merge beats an admin", pull([approve("root")], { labels: ["do-not-merge"] }), pending],
    ["1,499 lines need no admin", pull([lines("a.go", 1499), ...both]), success],
    ["1,500 do, and get advice", pull([lines("a.go", 1500), ...both]), { ...pending, comment: ["splitting"] }],
    ["generated lines do not count", pull([lines("api/a.pb.go", 1500), ...both]), success],
    ["the limit is a setting", pull([lines("a.go", 10), ...both]), pending, changed({ settings: { sizeLimit: 10 } })],
    ["a release needs one release reviewer", pull([push("version.go", "Makefile"), approve("rel")], release), success],
    [
      "other source makes it no release",
      pull([push("version.go", "Makefile", "a.py"), approve("rel")], release),
      pending,
    ],
    ["so does another branch", pull([push("version.go", "Makefile"), approve("rel")]), pending],
    ["some paths need one approval", pull([push("deploy/a.yaml"), approve("rain")]), success, cloud],
    ["in that repository alone", pull([push("deploy/a.yaml"), approve("ana")]), pending],
    ["and so do some bots", pull([approve("rain")], { author: "dependabot[bot]" }), success, cloud],
    [
      "an empty group asks the other",
      pull([approve("ana")]),
      { requested: ["bo"], ...pending },
      changed({ coreReviewers: { bo: {}, cy: {} } }),
    ],
    ["with nobody listed the gate stays shut", pull(both), pending, changed({ coreReviewers: {}, admins: [] })],
  ])("%s", async (_, thePull, expected, rest = {}) => {
    await check({ env: envOf(today), pull: thePull, expect: expected, ...rest });
  });

  test("requests are withdrawn once it passes with two approvals", async () => {
    const plan = await check({ env: envOf(today), pull: pull([{ request: "db" }, ...both]), expect: success });
    expect(plan.actions).toContainEqual({ type: "unrequest-review", reviewers: ["db"] });
  });

  test("gaps are reported", async () => {
    expect(await problemsOf({}, envOf({ coreReviewers: { bo: {} }, admins: ["root"] }))).toEqual([
      expect.stringMatching(/^warning .*two admins/),
      expect.stringMatching(/^warning .*no reviewer of shop is an owner/),
    ]);
  });
});

test.each([
  ['{"*": ["hunter2"', /not valid JSON/],
  ["", /this is empty/],
  ["hunter2", /neither a JSON object nor/],
  ['{"ana": ["hunter2"]}', /the key "\*"/],
  ['{"*": ["hunter2 x"]}', /\*: expected a login or team$/],
  ['{"coreReviewers": {"ana": {"owner": "hunter2"}}}', /coreReviewers.ana.owner: expected true or false$/],
])("%s is refused without being echoed", async (json, message) => {
  const fatal = (await problemsOf({}, { USHER_REVIEWERS: json })).filter((problem) =>
    problem.startsWith("fatal --reviewers"),
  );
  expect(fatal).toEqual([expect.stringMatching(message)]);
  expect(fatal.join()).not.toContain("hunter2");
});

test("the command takes base64, and refuses the empty text that a missing secret becomes", async () => {
  const scenario = join(scratchFolder(), "case.json");
  writeFileSync(scenario, JSON.stringify({ pull: pull() }));
  const plan = (reviewers: string) => usher(["plan", "--json", "--scenario", scenario, "--reviewers", reviewers]);
  const packed = btoa('{"*": ["ana"]}').replace(/.{8}/g, "$&\n");
  expect((await plan(packed)).json().actions).toContainEqual({ type: "request-review", reviewers: ["ana"] });
  expect(await plan("")).toMatchObject({ code: 2, stderr: expect.stringContaining("--reviewers: this is empty") });
});
