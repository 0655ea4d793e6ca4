import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { examineEdit } from "../../../src/risk/content/index.ts";
import { edited } from "./edits.ts";
import { HARMLESS } from "./harmless-edits.ts";

describe.each(Object.entries(HARMLESS))("an edit is shown to be only %s", (kind, edits) => {
  test.each(edits)("in %s: %j", async (path, marked) => {
    const { before, after } = edited(path, marked);
    expect(await examineEdit({ path, before, after })).toMatchObject({
      harmless: [kind],
      hazards: [],
      changedTokens: 0,
    });
  });
});

test("several harmless kinds in one edit are all named", async () => {
  const file = edited(
    "a.ts",
    `function f() {\n  // «a→b»\n  const «n→net» = 1;\n  log.info("«a→the» sum", «n→net»);\n}\n`,
  );
  expect((await examineEdit(file)).harmless).toEqual(["comments", "log-wording", "local-rename"]);
});

/** Where the words and signs of a text stand, outside comments and strings. Found without the code under test. */
function significantTokens(text: string) {
  const pieces =
    /"""[\s\S]*?"""|=begin[\s\S]*?=end|\{?\/\*[\s\S]*?\*\/\}?|(?:\/\/|# |#!|-- ).*|"[^"\n]*"|'[^'\n]*'|`[^`]*`|(\w+|[-+*<>=|&.!])/g;
  return [...text.matchAll(pieces)].filter((match) => match[1] !== undefined);
}

test("changing, doubling or removing any significant token of a harmless edit ends its proof", async () => {
  const kinds = ["layout", "comments", "log-wording", "local-rename", "same-data"] as const;
  const files = kinds
    .flatMap((kind) => HARMLESS[kind].map(([path, marked]) => edited(path, marked)))
    // Their words are prose or interface text, which may change.
    .filter(({ path }) => !/\.(?:md|[jt]sx)$/.test(path));
  const mutations = [
    (token: string) => (/\w/.test(token) ? `${token}9` : "%"),
    (token: string) => token + token,
    () => "",
  ];
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...files), fc.nat(), fc.constantFrom(...mutations), async (file, pick, mutate) => {
      const tokens = significantTokens(file.after);
      const { index, 0: token } = tokens[pick % tokens.length]!;
      const after = file.after.slice(0, index) + mutate(token) + file.after.slice(index + token.length);
      const { harmless } = await examineEdit({ ...file, after });
      // A parameter that nothing uses has only this one token to rename.
      const isUnusedName = tokens.filter((other) => other[0] === token).length === 1;
      if (!(isUnusedName && harmless?.includes("local-rename"))) expect(harmless, after).toBeUndefined();
    }),
    { numRuns: Number(process.env.RUNS ?? 1500) },
  );
});

test("the bar before the first member of a union is layout", async () => {
  expect((await examineEdit(edited("a.ts", "type A =« →\n  | »B | C;\n"))).harmless).toEqual(["layout"]);
});
