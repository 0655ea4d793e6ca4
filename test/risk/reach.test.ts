import { describe, expect, test } from "vitest";
import { riskOf, said, several, type Texts } from "./support.ts";

const TS = "export const cut = (s: string) => s.slice(0, 10);\n";
const PY = "def cut(s):\n    return s[:10]\n";
const GO = "package wrap\n\nfunc Cut(s string) string { return s[:10] }\n";
const RS = "pub fn cut(s: &str) -> &str {\n    &s[..10]\n}\n";
const C = "int cut(int n) {\n  return n + 10;\n}\n";
const JAVA = "package a.text;\n\npublic class Wrap {\n  public int cut(int n) { return n + 10; }\n}\n";

type Row = [name: string, path: string, text: string, user: (n: number) => [string, string], others?: Texts];

const rows: Row[] = [
  ["a relative import", "src/text/wrap.ts", TS, (n) => [`src/f${n}/a.ts`, 'import { cut } from "../text/wrap.js";\n']],
  [
    "require",
    "lib/wrap.js",
    "exports.cut = (s) => s.slice(0, 10);\n",
    (n) => [`lib/f${n}.js`, "const w = require('./wrap');\n"],
  ],
  ["a dynamic import", "src/wrap.ts", TS, (n) => [`src/f${n}.ts`, 'const w = await import("./wrap");\n']],
  ["an index reached as ..", "src/text/index.ts", TS, (n) => [`src/text/f${n}/a.ts`, 'import { cut } from "..";\n']],
  [
    "an alias that no file declares",
    "src/text/wrap.ts",
    TS,
    (n) => [`src/f${n}.vue`, 'import { cut } from "~/text/wrap";\n'],
  ],
  [
    "an exact tsconfig alias",
    "src/text/wrap.ts",
    TS,
    (n) => [`src/f${n}.ts`, 'import { cut } from "strings";\n'],
    { "tsconfig.json": '{ "compilerOptions": { "paths": { "strings": ["./src/text/wrap.ts"] } } }' },
  ],
  [
    "a bundler's alias",
    "src/text/wrap.ts",
    TS,
    (n) => [`src/f${n}.ts`, 'import { cut } from "Strings/wrap";\n'],
    { "vite.config.ts": 'export default { resolve: { alias: { Strings: path.resolve(__dirname, "src/text") } } };' },
  ],
  [
    "two barrels and a workspace's name",
    "packages/kit/src/text/wrap.ts",
    TS,
    (n) => [`apps/web/f${n}.ts`, 'import { cut } from "@acme/tools";\n'],
    {
      "packages/kit/package.json": '{ "name": "@acme/tools", "main": "dist/all.js" }',
      "packages/kit/src/all.ts": 'export * from "./text";\n',
      "packages/kit/src/text/index.ts": 'export {\n  cut,\n} from "./wrap";\n',
    },
  ],
  [
    "a workspace's exports map",
    "packages/kit/src/wrap.ts",
    TS,
    (n) => [`apps/web/f${n}.ts`, 'import { cut } from "kit/strings";\n'],
    { "packages/kit/package.json": '{ "name": "kit", "exports": { "./strings": { "import": "./dist/wrap.js" } } }' },
  ],
  [
    "a Python import",
    "shop/wrap.py",
    PY,
    (n) => [`shop/f${n}.py`, "from shop import (\n    other,\n    wrap as w,\n)\n"],
    { "shop/__init__.py": "" },
  ],
  ["a relative Python import", "src/shop/wrap.py", PY, (n) => [`src/shop/sub/f${n}.py`, "from ..wrap import cut\n"]],
  [
    "a Python package that hands it on",
    "shop/text/wrap.py",
    PY,
    (n) => [`shop/f${n}.py`, "from shop.text import cut\n"],
    { "shop/text/__init__.py": "from .wrap import cut\n" },
  ],
  [
    "a Go module's path",
    "svc/wrap/cut.go",
    GO,
    (n) => [`svc/f${n}/a.go`, 'package a\n\nimport (\n\tw "x.test/svc/wrap"\n)\n'],
    { "svc/go.mod": "module x.test/svc\n" },
  ],
  ["files of the same Go package", "wrap/cut.go", GO, (n) => [`wrap/f${n}.go`, 'package wrap\n\nvar a = Cut("")\n']],
  ["a Rust use", "src/wrap.rs", RS, (n) => [`src/f${n}.rs`, "use crate::{other, wrap};\n"]],
  [
    "a Rust crate that hands it on",
    "kit/src/wrap.rs",
    RS,
    (n) => [`app/src/f${n}.rs`, "use my_kit::cut;\n"],
    { "kit/Cargo.toml": '[package]\nname = "my-kit"\n', "kit/src/lib.rs": "mod wrap;\npub use wrap::cut;\n" },
  ],
  ["the header of a C file", "lib/wrap.c", C, (n) => [`src/f${n}.c`, '#  include "../lib/wrap.h"\n']],
  ["calls to a C function", "lib/wrap.c", C, (n) => [`src/f${n}.c`, "int f(void) { return cut(1); }\n"]],
  ["a C function given as a callback", "lib/wrap.c", C, (n) => [`src/f${n}.c`, "void f(void) { each(rows, cut); }\n"]],
  [
    "a C table that another header declares",
    "lib/wrap.c",
    `static ${C}const struct ops wrap_ops = { cut };\n`,
    (n) => [`src/f${n}.c`, '#include "ops.h"\nconst struct ops *all[] = {\n  &wrap_ops,\n};\n'],
    { "lib/ops.h": "extern const struct ops wrap_ops;\n" },
  ],
  [
    "a C++ header inside a header",
    "inc/wrap.hpp",
    `inline ${C}`,
    (n) => [`src/f${n}.cpp`, "#include <all.hpp>\n"],
    { "inc/all.hpp": '#include "wrap.hpp"\n' },
  ],
  ["a Java class of the same package", "a/text/Wrap.java", JAVA, (n) => [`a/text/F${n}.java`, "class F { Wrap w; }\n"]],
  [
    "a Java interface",
    "a/text/Wrap.java",
    JAVA.replace("Wrap", "Wrap implements Cutter"),
    (n) => [`a/F${n}.java`, "class F { Cutter c; }\n"],
    { "a/text/Cutter.java": "interface Cutter {}\n" },
  ],
  [
    "a C# extension method",
    "Shop/Wrap.cs",
    "public static class Wrap\n{\n    public static int Cut(this int n) { return n + 10; }\n}\n",
    (n) => [`Shop/F${n}.cs`, "class F { int a = 1.Cut(); }\n"],
  ],
  [
    "a Ruby constant that is loaded by itself",
    "app/lib/word_wrap.rb",
    "module Shop\n  class WordWrap\n    def cut(n)\n      n + 10\n    end\n  end\nend\n",
    (n) => [`app/views/f${n}.html.erb`, "<%= WordWrap.new.cut(1) %>\n"],
  ],
  [
    "a PHP function",
    "src/wrap.php",
    "<?php\nfunction cut($n) {\n  return $n + 10;\n}\n",
    (n) => [`src/f${n}.php`, "<?php\necho cut(1);\n"],
  ],
  [
    "a sourced shell file",
    "lib/wrap.sh",
    "width=10\n",
    (n) => [`bin/f${n}.sh`, '. "$(dirname "$0")/../lib/wrap.sh"\n'],
  ],
  [
    "an import with a bundler's hint",
    "src/wrap.ts",
    "export const a = 10;\n",
    (n) => [`src/f${n}.ts`, 'import(/* webpackChunkName: "a" */ "./wrap");\n'],
  ],
  [
    "Django's load tag",
    "shop/templatetags/wrap.py",
    "WIDTH = 10\n",
    (n) => [`shop/templates/f${n}.html`, "{% load static wrap %}\n"],
  ],
  [
    "a Rust macro",
    "src/macros.rs",
    "macro_rules! cut { () => { 10 } }\n",
    (n) => [`src/f${n}.rs`, "fn f() { cut!(); }\n"],
  ],
  [
    "a Rust type that is declared elsewhere",
    "src/text/imp.rs",
    "impl Text { pub fn cut(&self) -> i32 { 10 } }\n",
    (n) => [`src/f${n}.rs`, "fn f(t: Text) { t.cut(); }\n"],
  ],
  [
    "a C function that calls the changed one",
    "src/wrap.c",
    "static int width(void) { return 10; }\nint cut(void) { return width(); }\n",
    (n) => [`src/f${n}.c`, "void f(void) { cut(); }\n"],
  ],
  ["a C variable", "src/wrap.c", "int width = 10;\n", (n) => [`src/f${n}.c`, "extern int width;\n"]],
  [
    "a C++ method with no header of its name",
    "src/impl.cpp",
    "int Wrap::cut() { return 10; }\n",
    (n) => [`src/f${n}.cpp`, "void f() { wrap.cut(); }\n"],
  ],
  [
    "a Java annotation",
    "a/Wrap.java",
    "public @interface Wrap { int width() default 10; }\n",
    (n) => [`a/F${n}.java`, "@Wrap class F { }\n"],
  ],
  [
    "a class annotated on its own line",
    "a/Wrap.java",
    "@Component public class Wrap { int width = 10; }\n",
    (n) => [`a/F${n}.java`, "class F { Wrap wrap; }\n"],
  ],
  [
    "a C# attribute",
    "Text/WrapAttribute.cs",
    "class WrapAttribute : Attribute { int width = 10; }\n",
    (n) => [`Web/F${n}.cs`, "[Wrap] class F { }\n"],
  ],
  [
    "a Rails helper",
    "app/helpers/wrap_helper.rb",
    "module WrapHelper\n  def cut\n    10\n  end\nend\n",
    (n) => [`app/views/f${n}.html.erb`, "<%= cut %>\n"],
  ],
  [
    "a Ruby struct",
    "lib/wrap.rb",
    "Wrap = Struct.new(:a) do\n  def cut\n    10\n  end\nend\n",
    (n) => [`lib/f${n}.rb`, "Wrap.new\n"],
  ],
  [
    "a guarded PHP function",
    "app/helpers.php",
    "<?php\nif (!function_exists('cut')) {\n  function cut() { return 10; }\n}\n",
    (n) => [`app/f${n}.php`, "<?php\ncut();\n"],
  ],
  ["a shell variable's folder", "lib/wrap.sh", "width=10\n", (n) => [`lib/f${n}.sh`, '. "$dir/wrap.sh"\n']],
  ["scripts with no extension", "lib/wrap.sh", "width=10\n", (n) => [`bin/f${n}`, "#!/bin/sh\n. lib/wrap.sh\n"]],
  [
    "a list of aliases",
    "src/text/wrap.ts",
    TS,
    (n) => [`src/f${n}.ts`, 'import { cut } from "strings";\n'],
    { "vite.config.ts": 'export default { alias: [{ find: "strings", replacement: "./src/text/wrap.ts" }] };' },
  ],
  ["a style sheet", "src/box.css", ".box {\n  margin: 10px;\n}\n", (n) => [`src/f${n}.tsx`, 'import "./box.css";\n']],
];

describe.each(rows)("a module used through %s", (_, path, text, user, others) => {
  const riskWith = (users: number) =>
    riskOf({ [path]: text, ...others, ...several(users, user) }, { [path]: ["10", "12"] });

  test("is shared with six users", async () => {
    const risk = await riskWith(6);
    expect(risk).toMatchObject({ tier: "medium", approvable: false });
    expect(said(risk)).toContain(`${path}: is shared`);
  });

  test("is narrow with one", async () => {
    expect(await riskWith(1)).toMatchObject({ tier: "low", approvable: true });
  });
});

const edit = { "src/text/wrap.ts": ["10", "12"] } as const;
const around = (files: Texts) => riskOf({ "src/text/wrap.ts": TS, ...files }, edit);

test.each<[string, (n: number) => [string, string]]>([
  ["tests", (n) => [`src/text/f${n}.test.ts`, 'import { cut } from "./wrap";\n']],
  ["users of another module of that name", (n) => [`src/gift/f${n}.ts`, 'import { cut } from "./wrap";\n']],
  ["comments", (n) => [`src/text/f${n}.ts`, '// import { cut } from "./wrap";\n']],
])("%s are not counted as users", async (_, user) => {
  expect((await around(several(8, user))).tier).toBe("low");
});

test("a helper behind a shared module is shared", async () => {
  const risk = await around({
    "src/text/title.ts": 'import { cut } from "./wrap";\n',
    ...several(7, (n) => [`src/f${n}.ts`, 'import { title } from "./text/title";\n']),
  });
  expect(said(risk)).toBe("src/text/wrap.ts: is shared: 7 files reach it through src/text/title.ts");
});

test("a helper of sensitive code needs a person", async () => {
  const risk = await around({ "src/auth/name.ts": 'import { cut } from "../text/wrap";\n' });
  expect(risk.tier).toBe("medium");
  expect(said(risk)).toContain("is used by src/auth/name.ts");
});

test("a package that three others use is a platform library", async () => {
  const files = {
    "packages/kit/package.json": '{ "name": "@acme/kit" }',
    "packages/kit/src/index.ts": TS,
    ...several(3, (n) => [`services/s${n}/package.json`, "{}"]),
    ...several(3, (n) => [`services/s${n}/a.ts`, 'import { cut } from "@acme/kit";\n']),
  };
  expect((await riskOf(files, { "packages/kit/src/index.ts": ["10", "12"] })).tier).toBe("medium-high");
});

test("barrels that import each other end the search", async () => {
  const risk = await around({
    "src/text/index.ts": 'export * from "./wrap";\nexport * from "../all";\n',
    "src/all/index.ts": 'export * from "../text";\n',
  });
  expect(risk.tier).toBe("low");
});

test.each([
  ["*.md", "bot/guide.md", "medium"],
  ["all:texts", "bot/texts/en/guide.md", "medium"],
  ["*.html texts", "bot/guide.md", "very-low"],
  ["*", "guide.md", "very-low"],
])("beside go:embed %s, %s is %s", async (patterns, path, tier) => {
  const files = { [path]: "Be kind.\n", "bot/a.go": `package bot\n\n//go:embed ${patterns}\nvar texts embed.FS\n` };
  expect((await riskOf(files, { [path]: ["kind", "rude"] })).tier).toBe(tier);
});

test.each([
  ["bin/serve.sh", '. "$(dirname $0)/../tests/wrap.sh"\n', "medium"],
  ["Dockerfile", "FROM a\nRUN sh tests/wrap.sh\n", "medium"],
  ["bin/test-all.sh", "sh tests/wrap.sh\n", "very-low"],
  ["Makefile", "check:\n\tsh tests/wrap.sh\n", "very-low"],
])("a script among the tests that %s runs", async (user, text, tier) => {
  const risk = await riskOf({ "tests/wrap.sh": "width=10\n", [user]: text }, { "tests/wrap.sh": ["10", "12"] });
  expect(risk.tier).toBe(tier);
});
