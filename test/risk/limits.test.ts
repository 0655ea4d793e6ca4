import fc from "fast-check";
import { expect, test } from "vitest";
import { namedChange } from "../../src/model/change.ts";
import { TIERS } from "../../src/model/risk.ts";
import { assessRisk } from "../../src/risk/assess.ts";
import { sizeOf } from "../../src/risk/size.ts";
import { casesIn } from "../support/scenario.ts";
import { type Edits, requestFor, riskOf, said, several } from "./support.ts";

const typo = () => requestFor({ "README.md": "Helo\n" }, { "README.md": "Hello\n" });

test("an empty change is not approvable", async () => {
  expect(await riskOf({ "a.md": "" }, {})).toMatchObject({ approvable: false, reasons: [{ tier: "very-low" }] });
});

test("a change that is not known in full is not approvable", async () => {
  const request = await typo();
  const risk = await assessRisk({ ...request, change: { ...request.change, incomplete: "the list was cut off" } });
  expect(risk).toMatchObject({ tier: "medium", approvable: false });
  expect(said(risk)).toContain("the list was cut off");
});

test.each([
  ["README.md", "low"],
  ["src/auth/a.ts", "medium"],
])("%s, known by its path alone, is %s and not approvable", async (path, tier) => {
  expect(await assessRisk({ ...(await typo()), change: namedChange([path]) })).toMatchObject({
    tier,
    approvable: false,
  });
});

test("a file that the clone lacks is not approvable", async () => {
  const request = await typo();
  request.repo.blobs = async (oids) => oids.map(() => undefined);
  expect(said(await assessRisk(request))).toMatch(/^README.md: .*missing from the clone$/);
});

test.each([
  ["more than 300 files", several(301, (n) => [`docs/${n}.md`, "Hello\n"])],
  ["more than 8 MB", several(20, (n) => [`docs/${n}.md`, `${"word ".repeat(100_000)}${n}\n`])],
])("%s need a person", async (cause, files) => {
  const risk = await riskOf({}, files);
  expect(risk).toMatchObject({ tier: "medium-high", approvable: false });
  expect(risk.reasons[0]?.text).toContain(cause.replace(" files", ""));
});

test("adding an unrelated file never lowers the tier or the score", async () => {
  const changes = casesIn("scenarios/risk.json").map(({ files, pull }) => ({
    files,
    edits: Object.assign({}, ...pull.timeline.map((step: any) => step.push)) as Edits,
  }));
  const extra = fc.record({
    folder: fc.constantFrom("zz", "docs/zz", "tests/zz", "tools/zz", "zz/auth", "zz/migrations", "vendor/zz"),
    file: fc.constantFrom(
      ["zz.md", "Words.\n"],
      ["zz.ts", "export const zz = 1;\n"],
      ["zz.test.ts", 'test("zz", () => {});\n'],
      ["zz.py", "zz = (\n"],
      ["9_zz.sql", "ALTER TABLE zz ADD COLUMN zz text;\n"],
      ["zz.bin", "\0"],
    ),
    copies: fc.constantFrom(1, 1, 1, 5, 301),
  });
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...changes), extra, async ({ files, edits }, { folder, file, copies }) => {
      const more = several(copies, (n) => [`${folder}/${n}${file[0]}`, file[1]]);
      const [alone, together] = [await riskOf(files, edits), await riskOf(files, { ...edits, ...more })];
      expect(TIERS.indexOf(together.tier)).toBeGreaterThanOrEqual(TIERS.indexOf(alone.tier));
      expect(together.score).toBeGreaterThanOrEqual(alone.score);
    }),
    { numRuns: 120 },
  );
});

const file = (path: string, additions: number, previousPath?: string) =>
  ({ path, previousPath, status: "modified", additions, deletions: 0 }) as const;
const files = (count: number) => Array.from({ length: count }, (_, n) => file(`${n}.ts`, 1));

test.each([
  ["150 lines", "small", [file("a.ts", 150)]],
  ["151 lines", "medium", [file("a.ts", 151)]],
  ["501 lines", "large", [file("a.ts", 501)]],
  ["8 files", "small", files(8)],
  ["9 files", "medium", files(9)],
  ["21 files", "large", files(21)],
  [
    "generated files",
    "small",
    ["package-lock.json", "a.pb.go", "vendor/a.go", "out/a.js"].map((path) => file(path, 900)),
  ],
  ["a file that takes a generated name", "large", [file("a.gen.ts", 900, "a.ts")]],
])("a change of %s is %s", (_, size, changed) => {
  expect(sizeOf({ files: changed }, { paths: [], generated: [{ syntax: "glob", text: "out/" }] })).toBe(size);
});
