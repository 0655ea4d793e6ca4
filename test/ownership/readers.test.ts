import fc from "fast-check";
import { describe, expect, test } from "vitest";
import type { ForgeKind } from "../../src/model/facts.ts";
import { lintPolicy } from "../../src/policy/lint/index.ts";
import { checkScenario, planFor } from "../support/scenario.ts";
import { joined, ownersOf, policyOf, sourceOf, type Texts } from "./support.ts";

const said = async (files: Texts, forge?: ForgeKind) =>
  (await policyOf(files, forge)).findings.map(({ severity, line, problem }) => `${severity} ${line}: ${problem}`);

describe.each<[string, string, ForgeKind, [string, string, string, string, RegExp?][]]>([
  [
    "GitHub",
    "CODEOWNERS",
    "github",
    [
      ["a bad owner beside a good one skips the line", "* @ana\n*.js @bo cy", "a.js", "@ana", /^error 2.*"cy"/],
      ["commas between owners skip the line", "* @ana\n* @bo, @cy", "a", "@ana", /^error 2/],
      ["a role is no owner", "* @ana\n* @@owner", "a", "@ana", /^error 2/],
      ["a stand-in is no owner", "* @ana\n* $anyone", "a", "@ana", /^error 2/],
      ["a hash inside a pattern is plain", "/C#/ @bo", "C#/a", "@bo"],
      ["a comment needs no space after an owner", "* @bo#@cy", "a", "@bo"],
      ["an indented line counts", "  *.js\t@bo", "a.js", "@bo"],
      ["an escaped backslash ends before the space", "a\\\\ @bo", "a\\", "@bo"],
      ["a name written twice counts once", "* @bo @BO", "a", "@bo"],
      ["managed users and dotted teams are owners", "* @bo_acme @acme/web.app", "a", "@bo_acme|@acme/web.app"],
    ],
  ],
  [
    "GitLab",
    "CODEOWNERS",
    "gitlab",
    [
      ["commas do no harm", "* @ana,@a/b/c.d, cy@example.com,", "a", "@ana|@a/b/c.d|cy@example.com"],
      ["a section required in one place is required in all", "^[A]\na @ana\n[a]\nb @bo", "a", "@ana"],
      ["a required heading with no entry changes nothing", "^[A]\na @ana\n[a]", "a", "?@ana"],
      ["a count on an optional section is an error", "^[A][2]\na @ana", "a", "?@ana", /^error 1.*optional/],
      ["a space before the count loses it and the defaults", "[A] [2] @ana\na\nb @bo", "a", "", /^error 1/],
      ["a would-be pattern opens a section", "* @ana\n[id]/a @bo\n* @cy", "a", "@ana & @cy", /^error 2/],
      ["an exclusion above an entry holds", "!a\n* @ana\n[B]\n* @bo", "a", "@bo"],
      ["a mention in a comment is warned of", "* @ana # or @bo.", "a", "@ana|@bo", /^warning 1: @bo /],
      ["a comment that drops the defaults is warned of", "[A] @ana\na # x", "a", "", /^warning 2/],
      ["an unknown role is dropped", "* @@reporter @ana", "a", "@ana", /^error 1/],
      ["a named section is never the unnamed one", "* @ana\n[]\n* @bo", "a", "@ana & @bo", /no name/],
    ],
  ],
  [
    "Codeowners Plus",
    "app/[id]/.codeowners",
    "github",
    [
      ["the folder's own name is no pattern", "* @ana", "app/i/a", ""],
      ["a folder with brackets holds rules", "a @ana", "app/[id]/a", "@ana"],
      ["a file with the folder's name is outside it", "** @ana", "app/[id]", ""],
      ["&? acts as &", "* @ana\n&? a @bo", "app/[id]/a", "@ana & @bo"],
      ["a ? after the blank is a wildcard", "& ?.ts @bo", "app/[id]/a.ts", "@bo"],
      ["a broken pattern is an error", "* @ana\n{a @bo", "app/[id]/{a", "@ana", /^error 2/],
      ["a line without owners is an error", "* @ana\na", "app/[id]/a", "@ana", /^error 2/],
      ["a mention in a comment is warned of", "* @ana # or @bo", "app/[id]/a", "@ana|@bo", /^warning 1: @bo /],
      ["an address is an owner", "* bo@example.com", "app/[id]/a", "bo@example.com"],
      ["braces rank as exact", "{a,b} @ana\na* @bo", "app/[id]/a", "@ana"],
    ],
  ],
])("%s", (_, file, forge, rows) => {
  for (const [name, text, path, owners, finding] of rows) {
    test(name, async () => {
      expect(await ownersOf({ [file]: text }, path, forge)).toBe(owners);
      const faults = (await said({ [file]: text }, forge)).filter((line) => !line.startsWith("note"));
      expect(faults).toEqual(finding ? [expect.stringMatching(finding)] : []);
    });
  }
});

describe("which files count", () => {
  const native = { ".github/CODEOWNERS": "* @ana" };

  test("Plus files stand in place of CODEOWNERS, with a warning if they may be strays", async () => {
    const stray = { ...native, "vendor/x/.codeowners": "* @bo" };
    expect(await ownersOf(stray, "a")).toBe("");
    expect(await said(stray)).toContainEqual(expect.stringMatching(/^warning.*CODEOWNERS is not enforced/));
    expect(await said({ ...native, ".codeowners": "* @bo" })).toContainEqual(
      expect.stringMatching(/^note.*not enforced/),
    );
  });

  test("a codeowners.toml alone adds its settings and takes no owner away", async () => {
    const files = { ...native, "codeowners.toml": "min_reviews = 2" };
    expect(await ownersOf(files, "a")).toBe("@ana");
    expect((await policyOf(files)).gate.minApprovals).toBe(2);
  });

  test("many .codeowners files are read at the same time", async () => {
    const files = Object.fromEntries(Array.from({ length: 60 }, (_, index) => [`d${index}/.codeowners`, "* @ana"]));
    const source = sourceOf(files);
    let waiting = 0;
    let most = 0;
    const read = async (path: string) => {
      if (path in files) most = Math.max(most, ++waiting);
      await new Promise((done) => setImmediate(done));
      if (path in files) waiting--;
      return source.read(path);
    };
    expect((await policyOf(files, "github", { ...source, read })).sources).toHaveLength(60);
    expect(most).toBe(60);
  });

  test("a listed .codeowners that cannot be read is fatal", async () => {
    const { findings } = await policyOf({}, "github", { ...sourceOf({}), find: async () => [".codeowners"] });
    expect(findings).toContainEqual(expect.objectContaining({ severity: "fatal", file: ".codeowners" }));
  });
});

describe("limits", () => {
  const padded = (bytes: number) => "* @ana\n#".padEnd(bytes, "x");
  const many = (count: number, text: string) =>
    Object.fromEntries(Array.from({ length: count }, (_, index) => [`${index}/.codeowners`, text]));

  test("an oversized CODEOWNERS refuses the run in place of opening the gate", async () => {
    const pull = { author: "cy", timeline: [{ push: { a: "1" } }] };
    await expect(planFor({ files: { CODEOWNERS: padded(3 * 1024 * 1024) }, pull })).rejects.toThrow(/over the limit/);
    expect(await ownersOf({ CODEOWNERS: padded(3 * 1024 * 1024 - 1) }, "a")).toBe("@ana");
  });

  test.each<[string, () => Texts, RegExp]>([
    ["too many files", () => many(10_001, ""), /more than 10000/],
    ["too much text in all", () => many(4, padded(3_000_000)), /10 MB/],
    ["too deep a folder", () => ({ [`${"a/".repeat(101)}.codeowners`]: "" }), /100 folders deep/],
    ["too many braces in all", () => many(1, `${"{a,b}".repeat(9)} @ana\n`.repeat(500)), /ten million/],
    ["an oversized codeowners.toml", () => ({ "codeowners.toml": "#".repeat(1_000_001) }), /over the limit/],
  ])("%s is fatal", async (_, files, problem) => {
    expect((await said(files())).filter((line) => line.startsWith("fatal"))).toEqual([expect.stringMatching(problem)]);
  });
});

test.each([
  ["an address resolves to a login", "github", "* bo@example.com", [{ review: "bo" }], "success"],
  ["on GitHub a path that only the author owns stays shut", "github", "* @cy", [{ review: "bo" }], "pending"],
  ["on GitLab a rule with nobody eligible does not block", "gitlab", "* @cy @di", [], "success"],
  ["an invalid line leaves the line above in force", "github", "* @ana\n[a] @bo", [{ review: "bo" }], "pending"],
])("%s", (_, forge, CODEOWNERS, reviews, gate) =>
  checkScenario({
    forge,
    files: { CODEOWNERS },
    people: { bo: { emails: ["bo@example.com"] }, di: { access: "read" } },
    pull: { author: "cy", timeline: [{ push: { a: "1" } }, ...reviews] },
    expect: { gate },
  }),
);

test("no text makes a reader or lint throw, and every finding names its file", async () => {
  const pieces = [..."a/*?[]{}!^\\#&=\"', \n\n\t", "@ana", "@@owner", "b@c.de", "[2]", "**", "ignore", "min_reviews"];
  const text = fc.oneof(fc.uint8Array(), fc.string({ unit: "binary" }), joined(pieces, 40), joined(pieces, 40));
  const file = fc.constantFrom("CODEOWNERS", ".codeowners", "a/.codeowners", "codeowners.toml");
  const property = fc.asyncProperty(file, fc.constantFrom("github", "gitlab"), text, async (name, forge, content) => {
    const policy = await policyOf({ [name]: content }, forge);
    for (const finding of lintPolicy(policy, ["a", "a/a", "b/[a]"])) expect(finding.file).toBe(name);
  });
  await fc.assert(property, { numRuns: 600 });
});

test.each(["github", "gitlab"] as const)(
  "on %s a wide space is part of a path, but not before an owner",
  async (forge) => {
    const files = { CODEOWNERS: "/資料\u3000一/ @ana\n/docs/\u00a0@bo\n/db/\u00a0di@example.com\n" };
    expect(await ownersOf(files, "資料\u3000一/a.md", forge)).toBe("@ana");
    expect(await ownersOf(files, "docs/a.md", forge)).toBe("@bo");
    expect(await ownersOf(files, "db/a.sql", forge)).toBe("di@example.com");
  },
);
