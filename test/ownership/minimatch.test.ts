import fc from "fast-check";
import minimatch from "minimatch";
import { expect, test } from "vitest";
import { matchesPath, patternProblem } from "../../src/policy/match/index.ts";
import { joined, pathsOf } from "./support.ts";

function agrees(patterns: fc.Arbitrary<string>, paths: fc.Arbitrary<string[]>) {
  const property = fc.property(patterns, paths, (text, list) => {
    const pattern = { syntax: "minimatch", text } as const;
    fc.pre(patternProblem(pattern) === undefined);
    const library = new minimatch.Minimatch(text);
    expect(list.filter((path) => matchesPath([pattern], path))).toEqual(list.filter((path) => library.match(path)));
  });
  fc.assert(property, { numRuns: 400 });
}

const WILD = ["a", "b", ".", "*", "?", "[ab]", "[!a]", "[.a]", "[a-b]"];
const GROUPS = ["@(a|b)", "?(a)", "+(a|b*)", "*(ab|.)", "+(a|@(b|))", "*(?(a)b)"];

test("wildcards, classes, braces, the dot rule and a leading ! or # mean what they do to minimatch", () => {
  const pieces = [...WILD, "/", "/", "**", "/**", "**/", "{a,b}", "{,.}", "{a/b,**}", "{a..c}", "!", "#", " "];
  agrees(joined(pieces, 6), pathsOf(["a", "b", "."], 2));
});

test("extended globs mean what they do to minimatch", () => {
  agrees(joined([...WILD, ...GROUPS, "/"], 4), pathsOf(["a", "b", "."], 4));
});

test("a negated group means what it does to minimatch", () => {
  const plain = fc.oneof(fc.constant(""), joined(WILD, 2));
  const negated = fc.constantFrom("!(a)", "!(a|b)", "!(*.a)", "!(a*)", "!(+(a)b)", "!()");
  const after = fc.oneof(plain, negated, fc.constantFrom(...GROUPS));
  const patterns = fc.tuple(fc.constantFrom("**/", "{,}"), plain, negated, plain, after).map((parts) => parts.join(""));
  agrees(patterns, pathsOf(["a", "b", "."], 4));
});

// Not copied: the library moves a mark past a stray closer (`*]` as `]*`), and wants a character after an unclosed `[`.
const SLIPS = /[*?@!+][\])|]|\[\]?[^\]]*\*|\*\[/;

test.each([
  ["brackets", ["a", "b", "[", "]", "-", "!", "^", "*"], ["a", "b", "[", "]", "-", "!"]],
  ["parentheses", ["a", "(", ")", "|", "+(", "*", "@", "?"], ["a", "(", ")", "|", "+"]],
  ["braces", ["a", "{", "}", ",", "$", "*"], ["a", "{", "}", ","]],
  ["escapes", ["a", "\\a", "\\*", "\\[", "\\\\", "*", "]"], ["a", "*", "[", "]", "\\"]],
])("sloppy %s mean what they do to minimatch", (_, pieces, letters) => {
  agrees(
    joined(pieces, 5).filter((text) => !SLIPS.test(text)),
    pathsOf(letters, 3),
  );
});
