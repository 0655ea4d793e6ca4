import { expect, test } from "vitest";
import { planFor } from "../support/scenario.ts";
import { approve, check, MODULE_OWNERS, MODULE_PATHS, problemsOf, pull, push } from "./support.ts";

const paths = JSON.stringify({ "src/": "Core", "src/own/": "Own", "src/new/": "New", "docs/": "Docs", "lib/": "Core" });
const owners = JSON.stringify({ Core: ["ana", "bo", "di"], Own: ["CY"], Docs: ["ana", "eli"], Unused: ["fay"] });
const files = { [MODULE_PATHS]: paths, [MODULE_OWNERS]: owners };
const core = (count: number) => ({ requested: { count, from: ["ana", "bo", "di"] } });

test.each<[string, object, object]>([
  ["PER_MODULE_REVIEWER_LIMIT sets the number", { env: { PER_MODULE_REVIEWER_LIMIT: "1" } }, core(1)],
  ["two prefixes of one module draw once", { pull: pull([push("src/a.ts", "lib/a.ts")]) }, core(2)],
  [
    "owners who have reviewed count",
    { pull: pull([approve("ana"), approve("bo"), push("src/b.ts")]) },
    { requested: [] },
  ],
  ["someone without access is passed over", { people: { ana: { access: "none" } } }, { requested: ["bo", "di"] }],
  ["a pending team request stops it", { pull: pull([{ request: "acme/web" }]) }, { requested: [] }],
  ["the author is known in any letter case", { pull: pull([push("src/own/a.ts")]) }, { requested: [] }],
  ["a prefix minds letter case", { pull: pull([push("Docs/a.md")]) }, { requested: [] }],
  [
    "the owners may stand at their early path",
    { files: { [MODULE_PATHS]: paths, ".github/workflows/module-owners.json": owners } },
    core(2),
  ],
  [
    "an empty prefix covers the rest",
    { files: { ...files, [MODULE_PATHS]: '{"": "Docs"}' }, pull: pull([push(".x/y")]) },
    { requested: ["ana", "eli"] },
  ],
  [
    "files past the hundredth count",
    { pull: pull([push(...Array.from({ length: 120 }, (_, n) => `a/${n}`), "docs/z.md")]) },
    { requested: ["ana", "eli"] },
  ],
])("%s", async (_, scenario, expected) => {
  await check({ files, pull: pull(), ...scenario, expect: expected });
});

test("--force-assign draws from those not yet asked", async () => {
  const plan = await planFor({ files, pull: pull([{ request: "ana" }]) }, { force: true });
  expect(plan.picks.map(({ name }) => name).sort()).toEqual(["bo", "di"]);
});

test("the plan names unmapped files, ownerless modules and why nobody was asked", async () => {
  const plan = await planFor({ files, pull: pull([push("setup.py", "src/new/a.ts", "src/own/a.ts")]) });
  expect(plan.warnings).toEqual(["No module covers these files: setup.py", 'The module "New" has no owners']);
  expect(plan.notes.join()).toMatch(/author/);
  expect(plan.actions).toEqual([]);
});

test("one file without the other is a warning", async () => {
  expect(await problemsOf({ [MODULE_PATHS]: paths })).toEqual([
    `warning ${MODULE_PATHS}: no module has owners without ${MODULE_OWNERS}`,
  ]);
});

test("a module that is spelt differently in the two files is a warning", async () => {
  expect(await problemsOf({ ...files, [MODULE_PATHS]: '{"src/": "core "}' })).toEqual([
    expect.stringMatching(/^warning .*"core " is not in/),
  ]);
});
