import { expect, test } from "vitest";
import { examineEdit, MAX_FILE_BYTES } from "../../../src/risk/content/index.ts";
import { edited } from "./edits.ts";
import { inFunction } from "./harmless-edits.ts";

const { java, csharp, c, go, rust, php, js } = inFunction;

test("the changed code comes without comments, with the definitions around it", async () => {
  const marked =
    "class Cart:\n    @login_required\n    def total(self):\n        other()\n        return fee + «1→2»  # token\n";
  expect(await examineEdit(edited("a.py", marked))).toEqual({
    language: "Python",
    hazards: [],
    changedCode: "return fee + 1\nreturn fee + 2",
    context: ["total", "@login_required", "Cart"],
    changedTokens: 2,
  });
});

test.each([
  ["a.js", `«→import { on } from "./flags";\n»${js("«→if (on) g();\n  »h();")}`, ["on"]],
  ["a.js", js("if (on) {\n    g();\n«→    h();\n»  }"), ["on"]],
  ["a.jsx", "a = <p>\n  <b />\n«→  {on && <i />}\n»</p>;\n", ["on"]],
  ["a.py", "«→if on:\n    g()\n»h()\n", ["on"]],
  ["a.go", go("«→if on {\n\t\tg()\n\t}\n\t»return a"), ["on"]],
  ["A.java", java("«→if (on) { g(); }\n    »return a;"), ["on"]],
  ["A.cs", csharp("«→if (on) { G(); }\n    »return a;"), ["on"]],
  ["a.rs", rust("«→if on { g(); }\n    »a"), ["on"]],
  ["a.rb", "«→g if on\n»h\n", ["on"]],
  ["a.cpp", c("«→if (on) g();\n  »return a;"), ["on"]],
  ["a.php", php("«→if ($on) { g(); }\n  »h();"), ["$on"]],
  ["a.js", js("«→if (on) g(); else k();\n  »h();"), undefined],
  ["a.js", js("if (on) { g(); } else { h();«→ k();» }"), undefined],
  ["a.js", js("«→if (on) »h();"), undefined],
  ["a.js", js("«→if (on) g();\n  k();\n  »h();"), undefined],
  ["a.js", `«→import "./patch";\n»${js("«→if (on) g();\n  »h();")}`, undefined],
  ["a.py", "«→if on:\n    g()\nelif b:\n    k()\n»h()\n", undefined],
  ["a.py", "if on:\n    g()\n«→else:\n    k()\n»", undefined],
  ["a.go", go("«→if k(); on {\n\t\tg()\n\t}\n\t»return a"), undefined],
  ["a.cpp", c("«→if (k(); on) g();\n  »return a;"), undefined],
  ["a.rb", "«→g unless on\n»h\n", undefined],
])("the guards of %s %j are %j", async (path, marked, guards) => {
  expect((await examineEdit(edited(path, marked))).guards).toEqual(guards);
});

test.each([
  ["an unknown language", "a.kt", "// «a→b»\n", /cannot read/],
  ["a syntax error far from the edit", "a.ts", "// «a→b»\n\n\nlet = = 1;\n", /does not parse as TypeScript \(line 4\)/],
  ["a syntax error in C at the edit", "a.c", c("return a «→+* /»;"), /does not parse as C/],
  ["broken YAML", "a.yml", "# «a→b»\na: [\n", /does not parse as YAML/],
  ["broken SQL", "a.sql", "-- «a→b»\nSELEC 1;\n", /does not parse as SQL/],
  ["a file past the limit", "a.md", `«a→b»${"x".repeat(MAX_FILE_BYTES)}`, /larger than/],
  ["deep code", "a.js", `a = ${"[".repeat(20_000)}« →»1${"]".repeat(20_000)};\n`, /nested/],
  ["code changed all over", "a.js", "[[[[[[[[[« →»1]]]]]]]]];\n".repeat(3100), /too many places/],
  ["deep JSON", "a.json", `${"[".repeat(50_000)}« →»1${"]".repeat(50_000)}`, /nested/],
])("%s is unreadable, and says why", async (_, path, marked, why) => {
  const report = await examineEdit(edited(path, marked));
  expect(report.unreadable).toMatch(why);
  expect(report.harmless).toBeUndefined();
});

test.each([
  [{ path: "a.py", after: "# new\n" }, undefined],
  [{ path: "a.py", before: "# old\n" }, undefined],
  [{ path: "b.py", previousPath: "a.py", before: "a = 1\n", after: "a = 1\n" }, undefined],
  [{ path: "a.md", previousPath: "a.py", before: "a = 1\n", after: "a = 1\n" }, undefined],
  [{ path: "a.py", before: 'a = "\ufffd" # a\n', after: 'a = "\ufffd" # b\n' }, undefined],
  [{ path: "b.md", previousPath: "a.md", before: "a\n", after: "a\n" }, ["prose"]],
  [{ path: "a.md", after: "a\n" }, ["prose"]],
])("%j is harmless as %j", async (file, harmless) => {
  expect((await examineEdit(file)).harmless).toEqual(harmless);
});
