import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { PATTERN_SYNTAXES, type PatternSyntax, type Rule } from "../../src/model/rules.ts";
import { matchesBranch, matchesPath, patternProblem, rulesFor } from "../../src/policy/match/index.ts";
import { REFERENCE } from "./reference.ts";
import { joined, pathsOf } from "./support.ts";

const matches = (syntax: PatternSyntax, text: string, path: string) => matchesPath([{ syntax, text }], path);

const WILD = ["a", "a", "b", ".", "*", "?", "\\*", "😀"];
const CLASSES = ["[ab]", "[!a]", "[^b]", "[a-b]"];
const BRACES = ["{a,b}", "{a,b/a}", "{*b,{a,b}}"];
const PIECES = {
  codeowners: WILD,
  glob: [...WILD, ...CLASSES, ...BRACES],
  fnmatch: [...WILD, ...CLASSES],
  doublestar: [...WILD, ...CLASSES, ...BRACES],
  prefix: ["a", "b", ".", "*"],
};
const paths = pathsOf(["a", "a", "b", ".", "*", "😀"], 2);

function patternsOf(syntax: keyof typeof PIECES) {
  const part = fc.oneof(joined(PIECES[syntax], 2), joined(PIECES[syntax], 3), fc.constantFrom("**", "*", "a"));
  const slash = fc.constantFrom("", "", "/");
  return fc
    .tuple(slash, fc.array(part, { minLength: 1, maxLength: 4 }), slash)
    .map(([start, parts, end]) => ({ syntax, text: start + parts.join("/") + end }))
    .filter((pattern) => patternProblem(pattern) === undefined);
}

describe("against a plain reference", () => {
  const syntaxes = Object.keys(PIECES) as (keyof typeof PIECES)[];

  test.each(syntaxes)("%s patterns match the same paths", (syntax) => {
    let hits = 0;
    const property = fc.property(patternsOf(syntax), paths, (pattern, list) => {
      const expected = list.filter((path) => REFERENCE[syntax](pattern.text, path));
      hits += expected.length;
      expect(list.filter((path) => matchesPath([pattern], path))).toEqual(expected);
    });
    fc.assert(property, { numRuns: 400 });
    expect(hits).toBeGreaterThan(50);
  });

  test("many rules in one index give what each gives alone", () => {
    const pattern = fc.tuple(fc.oneof(...syntaxes.map(patternsOf)), fc.constantFrom(false, false, true));
    const rule = fc.record({
      section: fc.constantFrom(undefined, "one", "two"),
      paths: fc.array(
        pattern.map(([written, negated]) => ({ ...written, negated })),
        { maxLength: 3 },
      ),
    });
    const property = fc.property(fc.array(rule, { minLength: 5, maxLength: 20 }), paths, (written, list) => {
      const rules = written.map((entry, line) => ({ ...entry, origin: { file: "rules", line } }));
      const ruleset = { name: "rules", on: [], rules };
      for (const path of list) {
        const hits = rules.filter(
          ({ paths }) => paths.findLast(({ syntax, text }) => REFERENCE[syntax](text, path))?.negated === false,
        );
        const last = (one: Rule) => !one.section || hits.findLast(({ section }) => section === one.section) === one;
        expect(rulesFor(ruleset, path)).toEqual(hits.filter(last));
      }
    });
    fc.assert(property, { numRuns: 60 });
  });
});

test.each<[PatternSyntax, string, string, boolean]>([
  ["codeowners", "/services/*/", "services/README.md", false],
  ["codeowners", "/services/*/", "services/a/b/c", true],
  ["codeowners", "/*", "a/b", false],
  ["codeowners", "**/db/old/", "db/old/a", true],
  ["codeowners", "infra/**", "infra", false],
  ["codeowners", "*", "line\nbreak/a", true],
  ["codeowners", "/app/*/", "app/[id]/a", true],
  ["glob", "./src/", "src/a", true],
  ["glob", "{{name}}/", "x/{{name}}/a", true],
  ["glob", "{docs/,*.md}", "a/b.md", true],
  ["glob", "[{]a,b[}]", "{a,b}", true],
  ["fnmatch", "/", "a/b", true],
  ["fnmatch", "[c-a]", "c", true],
  ["fnmatch", "[c-a]", "b", false],
  ["fnmatch", "[a-]", "-", true],
  ["fnmatch", "a[]", "a", false],
  ["doublestar", "{a}", "a", true],
  ["doublestar", "\\{a,b\\}", "{a,b}", true],
  ["minimatch", "{**,.**,.**/**}", ".github/x", true],
  ["minimatch", "**", "web/.eslintrc", false],
  ["minimatch", "!docs/**", ".env", true],
  ["minimatch", "v{8..10}/*", "v10/a", true],
  ["prefix", "", "a/b", true],
])("%s %j on %j is %s", (syntax, text, path, expected) => {
  expect(matches(syntax, text, path)).toBe(expected);
});

// A backtracking matcher would not finish any of these.
test.each<[PatternSyntax, string, string]>([
  ...(["glob", "codeowners", "fnmatch", "doublestar", "minimatch"] as const).flatMap((syntax): any => [
    [syntax, `${"a*".repeat(40)}b`, "a".repeat(20_000)],
    [syntax, `${"**/a/".repeat(40)}b`, `${"a/".repeat(2000)}c`],
  ]),
  ["minimatch", "+(a|aa|*(a|+(a)))b", "a".repeat(20_000)],
  ["minimatch", `a${"!(b)*(a)".repeat(10)}c`, "a".repeat(1000)],
])("a hostile %s pattern comes to an end (%#)", (syntax, text, path) => {
  expect(patternProblem({ syntax, text })).toBeUndefined();
  expect(matches(syntax, text, path)).toBe(false);
});

test("a pattern with more states than are remembered is still matched rightly", () => {
  const patterns = [{ syntax: "doublestar", text: `*a${"?".repeat(200)}` } as const];
  const names = fc.sample(fc.string({ unit: fc.constantFrom("a", "b"), minLength: 500, maxLength: 500 }), 40);
  expect(names.map((name) => matchesPath(patterns, name))).toEqual(names.map((name) => name.at(-201) === "a"));
});

test.each<[PatternSyntax, string, RegExp]>([
  ["glob", "", /empty/],
  ["glob", "a".repeat(4097), /longer than 4096/],
  ["glob", "{a,b}".repeat(40), /more than 1000 patterns/],
  ["glob", "{a,b}".repeat(9) + "x".repeat(200), /more than 65536 characters/],
  ["doublestar", `${"{a,".repeat(17)}${"}".repeat(17)}`, /nests more than 16/],
  ["doublestar", "{a,b", /never closed/],
  ["doublestar", "a[]", /no character/],
  ["fnmatch", "a[b", /never closed/],
  ["codeowners", "a***", /not a wildcard/],
  ["codeowners", "a\\", /backslash/],
  ["minimatch", "{1..99999999}", /more than 1000 patterns/],
  ["minimatch", `!${"{a,b}".repeat(40)}`, /expand to more/],
  ["minimatch", `${"@(".repeat(17)}a${")".repeat(17)}`, /nests more than 16/],
  ["minimatch", "@(a|!(b))", /inside another group/],
])("a bad %s pattern says why and matches nothing (%#)", (syntax, text, problem) => {
  expect(patternProblem({ syntax, text })).toMatch(problem);
  expect(matches(syntax, text, "a")).toBe(false);
});

test("no text makes a matcher throw", () => {
  const text = fc.oneof(fc.string({ unit: "binary" }), joined([..."ab/*?[]{}()!^-,\\|+@.#\n\ud800"], 14));
  const property = fc.property(fc.constantFrom(...PATTERN_SYNTAXES), text, text, (syntax, pattern, path) => {
    expect(matches(syntax, pattern, path)).toBeTypeOf("boolean");
  });
  fc.assert(property, { numRuns: 2000 });
});

test("in a branch pattern a star is any text and all else is plain", () => {
  const property = fc.property(joined([..."ab/*?"], 5), joined([..."ab/?"], 5), (pattern, branch) => {
    const reference = new RegExp(`^${pattern.replaceAll("?", "\\?").replaceAll("*", ".*")}$`);
    expect(matchesBranch(pattern, branch)).toBe(reference.test(branch));
  });
  fc.assert(property, { numRuns: 1000 });
});
