import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { examineEdit } from "../../../src/risk/content/index.ts";
import { cTokens } from "../../../src/risk/content/languages/c-tokens.ts";
import { withTree } from "../../../src/risk/content/syntax/parse.ts";
import { edited } from "./edits.ts";

const SOUND: [string, string, string][] = [
  [
    "a condition split by #if",
    "a.c",
    "int f(int a) {\n  if (a\n#ifdef B\n  && b\n#endif\n  ) return 1;\n  return 0;\n}\n",
  ],
  ["a brace in each branch", "a.c", "void f(void) {\n#if A\n  if (a) {\n#else\n  if (b) {\n#endif\n  }\n}\n"],
  ["prose under #if 0", "a.c", "#if 0\nit isn't code (\n#else\nint a;\n#endif\n"],
  ["macros for attributes", "a.c", "EXPORT INLINE code_t CALL f(int a UNUSED) WARN FORMAT(1, 2);\n"],
  ["a type as an argument", "a.c", "void f(void) { p = va_arg(list, const char **); }\n"],
  ["a macro for a loop", "a.c", "void f(void) { list_for_each(a, b) { g(a); } }\n"],
  ["a packed type", "a.h", "typedef struct { int a; } __packed thing;\n"],
  ["an exported class", "a.cpp", "class LIB_EXPORT A : public B {\n  OBJECT_MACRO\npublic:\n  A();\n};\n"],
];
const tail = (body: string) => `\nint last(int count) {\n  ${body}\n}\n`;

describe.each(SOUND)("in a file with %s", (_, path, head) => {
  const examined = (body: string) => examineEdit(edited(path, head + tail(body)));

  test("which the grammar alone refuses, comments and log wording are shown harmless", async () => {
    expect(await withTree(path.endsWith(".cpp") ? "cpp" : "c", head, (root) => root.raw?.hasError)).toBe(true);
    expect((await examined("return count; /* «a→b» */")).harmless).toEqual(["comments"]);
    expect((await examined('perror("«cannot raed→cannot read» it");')).harmless).toEqual(["log-wording"]);
  });

  test("other edits are read, and not shown harmless", async () => {
    const { unreadable, harmless, changedCode } = await examined("return count «+→-» 1;");
    expect([unreadable, harmless, changedCode]).toEqual([undefined, undefined, "return count + 1;\nreturn count - 1;"]);
    expect((await examined("int «a→b» = count; return «a→b»;")).harmless).toBeUndefined();
  });
});

test.each([
  ["too many names", "int a b c d;\n"],
  ["a missing semicolon", "void f(void) { int a = 1\n return a; }\n"],
  ["an open bracket", "void f(void) { g(1; }\n"],
  ["a stray brace", "void f(void) { } }\n"],
  ["an #if with no end", "#if A\nint a;\n"],
  ["an #endif too many", "int a;\n#endif\nint b c d;\n"],
  ["an open string", 'char *a = "text;\nint b;\n'],
])("%s is not put down to macros", async (_, head) => {
  const report = await examineEdit(edited("a.c", head + tail("return count; /* «a→b» */")));
  expect([report.harmless, typeof report.unreadable]).toEqual([undefined, "string"]);
});

test("a line that moves across a directive is no change of layout", async () => {
  const marked = `${SOUND[0]![2]}${tail("«g();\n#if A→\n#if A\ng();»\nh();\n#endif")}`;
  expect((await examineEdit(edited("a.c", marked))).harmless).toBeUndefined();
});

test("changing any token of such a file, in a branch that is set aside too, ends the proof", async () => {
  const sound = SOUND.filter(([name]) => !name.includes("prose"));
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...sound),
      fc.nat(),
      fc.constantFrom("", "z", "+"),
      async ([, path, head], at, put) => {
        const places = [...head.matchAll(/\w+|\S/g)];
        const { index, 0: token } = places[at % places.length]!;
        const changed = head.slice(0, index) + put + head.slice(index + token.length);
        const after = changed + tail("return count; /* b */");
        expect(
          (await examineEdit({ path, before: head + tail("return count; /* a */"), after })).harmless,
        ).toBeUndefined();
      },
    ),
    { seed: 4, numRuns: 200 },
  );
});

test.each([
  ['a "/* b" // c \\\n d\n\'"\' /* " */ e', ["a", '"/* b"', "'\"'", "e"]],
  ['R"x(a)" // b)x" 1\'000 1e+5 a+++b', ['R"x(a)" // b)x"', "1'000", "1e+5", "a", "++", "+", "b"]],
  ["a /* open\nb", ["a", "/* open\nb"]],
])("the tokens of %j", (text, tokens) => {
  expect(cTokens(text).map(({ text }) => text)).toEqual(tokens);
});
