import { expect, test } from "vitest";
import { approve, check, pull, push, ROSTER } from "./support.ts";

const reviewers = [
  { login: "ana", expertise: ["api"] },
  { login: "@Bo", expertise: ["ui"], unavailable_until: null },
  { login: "di", expertise: [] },
];
const roster = (more: object = {}) => ({ [ROSTER]: JSON.stringify({ reviewers, ...more }) });
const load = (ana: number, bo: number, di: number) => ({
  ana: { openReviews: ana },
  bo: { openReviews: bo },
  di: { openReviews: di },
});
const ui = pull([push("ui/a.ts")]);
const away = (unavailable_until: string) =>
  roster({ reviewers: [{ login: "ana", unavailable_until }, { login: "bo" }] });

test.each<[string, object, string[]]>([
  ["ties go to the earlier entry", {}, ["ana"]],
  [
    "REVIEWER_CONFIG moves the file",
    { env: { REVIEWER_CONFIG: "./team.json" }, files: { "team.json": '{"reviewers": ["eli"]}' } },
    ["eli"],
  ],
  ["MAX_REVIEW_LOAD raises the limit", { env: { MAX_REVIEW_LOAD: "5" }, people: load(5, 4, 9) }, ["bo"]],
  [
    "MAX_REVIEW_LOAD holds with no roster",
    { env: { MAX_REVIEW_LOAD: "1" }, files: {}, experts: ["ana", "bo"], people: load(1, 0, 0) },
    ["bo"],
  ],
  ["someone is back the day after", { files: away("2026-05-31") }, ["ana"]],
  ["a date may be spelt out", { files: away("June 1, 2026") }, ["bo"]],
  ["someone without access makes way for the next", { people: { ana: { access: "none" } } }, ["bo"]],
  ["whoever has reviewed counts", { pull: pull([approve("di"), push("src/b.ts")]) }, []],
  ["exclude passes over the expert", { files: roster({ exclude: "bo" }), pull: ui }, ["ana"]],
  [
    "round-robin takes the least loaded",
    { files: roster({ strategy: "round-robin" }), people: load(2, 1, 0), pull: ui },
    ["di"],
  ],
  [
    "expertise-first takes the expert",
    { files: roster({ strategy: "expertise-first" }), people: load(0, 2, 0), pull: ui },
    ["bo"],
  ],
  ["expertise-first has no fallback", { files: roster({ strategy: "expertise-first" }) }, []],
  ["a code owner fills the place of a small change", { files: { ...roster(), CODEOWNERS: "/src/ @eli\n" } }, ["eli"]],
])("%s", async (_, scenario, requested) => {
  await check({ files: roster(), pull: pull(), ...scenario, expect: { requested } });
});

test("a large change gets two reviewers and advice, and a request by CODEOWNERS does not stop that", async () => {
  const large = { push: { "src/a.ts": "x\n".repeat(501) } };
  await check({ files: roster(), pull: pull([large]), expect: { requested: ["ana", "bo"], comment: ["split"] } });
  const files = { ...roster(), CODEOWNERS: "* @eli\n" };
  await check({ files, pull: pull([large, { request: "eli", asCodeOwner: true }]), expect: { requested: ["ana"] } });
});

test("a word that matches by accident is shown among the reasons", async () => {
  const plan = await check({ files: roster(), pull: pull([push("build/a.ts")]), expect: { requested: ["bo"] } });
  expect(plan.picks[0]?.reasons).toContain('declared expertise "ui" matches build/a.ts');
});

test("with nobody eligible the plan says why", async () => {
  const plan = await check({ files: roster(), people: load(3, 3, 3), pull: pull(), expect: { requested: [] } });
  expect(plan.notes.join()).toMatch(/load limit/);
});

test("every code owner is asked, and they fill the number", async () => {
  const files = { [ROSTER]: '{"reviewers": [{"login": "ana"}]}', CODEOWNERS: "* @bo @di\n" };
  await check({ files, pull: pull(), expect: { requested: ["bo", "di"] } });
});
