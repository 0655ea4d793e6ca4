import type { HarmlessKind } from "../../../src/risk/content/index.ts";

const java = (body: string) => `class A {\n  int f(int a) {\n    ${body}\n  }\n}\n`;
const csharp = (body: string) => `class A {\n  int F(int a) {\n    ${body}\n  }\n}\n`;
const c = (body: string) => `int f(int a) {\n  ${body}\n}\n`;
const go = (body: string) => `package a\n\nfunc f(a int) int {\n\t${body}\n}\n`;
const rust = (body: string) => `fn f(a: u8) -> u8 {\n    ${body}\n}\n`;
const php = (body: string) => `<?php\nfunction f($a) {\n  ${body}\n}\n`;
const js = (body: string) => `function f(a) {\n  ${body}\n}\n`;
export const inFunction = { java, csharp, c, go, rust, php, js };

export const HARMLESS: Record<HarmlessKind, [path: string, marked: string][]> = {
  layout: [
    ["a.ts", `const a = f(«→\n  »«'x'→"x"», 2«→,\n»)«→;»\nlet b: T = «x→(x)» => 1;\n`],
    ["a.ts", `const s = «'it\\'s'→"it's"»;\nimport {« →»a« →»} from "a";\n`],
    ["a.js", js("return «a + 1→(\n    a + 1\n  )»;")],
    ["a.jsx", "const a = «<p>one two <b>x</b></p>→(\n  <p>\n    one\n    two <b>x</b>\n  </p>\n)»;\n"],
    ["a.tsx", "const a = <ul>«→\n  »<li a={1}«→ »/>«→\n»</ul>;\n"],
    ["a.js", "// eslint-disable-next-line\nrun(1);\nother(« →»2);\n"],
    ["a.py", `if a:\n«  →    »b = f(«→\n      »«'x'→"x"»«→,\n    »)\nelse:\n«  →    »b«=→ = »2\n`],
    ["a.py", "from a import «b, c→(\n    b,\n    c,\n)»\nx = «a + b→(\n    a\n    + b\n)»\n"],
    ["a.py", "x = a +« → \\\n  »b\n«→\n\n»def f():«→\n   » return 1\n"],
    ["a.go", go("b«:=→ := »g(«→\n\t\t»a«→,\n\t»)«; →\n\t»return b")],
    ["A.java", java("if (a«>→ > »1)« →\n    »{ return 2; }\n    return 1;")],
    ["a.rs", rust(`println!("{}",«→ »a);\n    g(«→\n        »a«→,\n    »)`)],
    ["a.rb", `def f(a)\n«    →  »b«=→ = »[«'x'→"x"», 2«→,»]\n  a«+→ + »1\nend\n`],
    ["a.rb", "def f«; →\n  »1«; →\n»end\n"],
    ["A.cs", csharp("return a«+→ + »1;")],
    ["a.c", `#include <a.h>\n#define N«  → »1\n${c("return«→  » a«*→ * »N;")}`],
    ["a.cpp", "namespace n {«→\n»template <class T> T f(T a)« →\n»{ return a; }\n}\n"],
    ["a.h", "namespace n {\nclass A {\n«→  »int a;\n};\n}\n"],
    ["a.php", php(`return g(«'x'→"x"»,«→ »$a«→,»);`)],
    ["a.sh", "if true«; →\n»then\n«→  »run« → \\\n    »--fast«|→ | »sort >«→ »out\nfi\n"],
    ["bin/run", "#!/bin/sh\nrun«  → »now\n"],
    ["a.css", "a«>→ > »b,«→\n»c«→ »{«→\n  »color:«→ »red«→;\n»}\n"],
    ["a.tf", `a "b" {\n  c«→  » = [1,«→\n    »2«→,\n  »]\n«→\n»  d = { e«=→ = »1 }\n}\n`],
    ["Dockerfile", "FROM a\n«→\n»RUN one« → \\\n    »&& two\n"],
    ["Makefile", "A«=→ = »1\n«→\n»all:\n\trun\n"],
    ["q.sql", "SELECT a,« →\n  »b« →\n»FROM t WHERE a«=→ = »1;\n"],
    ["CLAUDE.md", "Run the tests.« →»\n«\n\n→»"],
  ],
  comments: [
    ["a.ts", "/**\n * «Ad→Adds» two.\n * @param a the «frist→first»\n */\nexport const a = 1;«→ // one»\n"],
    ["a.js", "/** @param {string} a the «nmae→name» */\nfunction f(a) {}\n"],
    ["a.tsx", "const a = (\n  <p>\n    {/* «a→the» note */}\n«→    {/* new */}\n»    <b />\n  </p>\n);\n"],
    ["a.py", `"""«Teh→The» module."""\ndef f():\n«→    """Says one."""\n»    return 1  # «a→b»\n`],
    [
      "a.py",
      `class A:\n    @property\n    def f(self):\n        """«Teh→The» one.\n\n        >>> 1\n        1\n        """\n        return 1\n`,
    ],
    [
      "a.py",
      'def f(type):\n    """One.\n\n    type: «teh→the» kind\n    Output: «a→b»\n    """\n    return 1  # todo:«a→b»\n',
    ],
    ["a.go", "//go:build linux\n\n// Package a «dose→does» things.\npackage a\n"],
    ["a.go", go("// TODO(ana): see https://example.com/«a→b»\n\treturn a")],
    ["A.java", java("/* «a→b» */ return a; «// old→»")],
    ["a.rs", "/// «Teh→The» one.\n/// ```\n/// f();\n/// ```\nfn f() {}\n"],
    ["a.rb", "# frozen_string_literal: true\n\n# «Teh→The» one.\n=begin\n«a→b»\n=end\nf 1\n"],
    ["A.cs", "/// <summary>«Teh→The» one.</summary>\nclass A { }\n"],
    ["a.c", `/* «Teh→The» one. */\n#define A 1 /* «a→b» */\n${c("return a;«→ // same»")}`],
    ["a.cpp", "// «Teh→The» one.\nclass A {};\n"],
    ["a.php", "<?php\n/**\n * @param int $a «teh→the» one\n */\nfunction f($a) {} # «a→b»\n"],
    ["a.sh", "#!/bin/sh\n# «Teh→The» one.\nrun«→ # now»\n«→# more\n»stop\n"],
    ["a.css", "/* «Teh→The» one. */\na { color: red; }\n"],
    ["a.tf", "// «Teh→The» one.\na = 1«→ # one»\n«→# two\n»b = 2\n"],
    ["a.yml", "# «Teh→The» one.\na: 1«→ # one»\n"],
    ["tsconfig.json", `{\n  // «Teh→The» one.\n  "a": 1\n}\n`],
    ["a.toml", "# «Teh→The» one.\na = 1\n"],
    ["Dockerfile", "FROM a\n# «Teh→The» one.\nRUN b \\\n«→  # why\n»  c\n"],
    ["Makefile", "# «Teh→The» one.\nall:\n\trun\n"],
    ["q.sql", "-- «Teh→The» one.\nSELECT `a` FROM t;\n"],
  ],
  "log-wording": [
    ["a.ts", "this.logger.error({ id }, `«faild→failed» for ${id}«→.»`);\n"],
    [
      "a.js",
      `const log = getLogger();\nlog.info("«a→the» user " + id + " «lft→left»");\nconsole.warn("«oups→oops»");\n`,
    ],
    ["a.py", `logging.getLogger(__name__).info("«sved→saved» %s", a)\nlog.warning(f"«no→No» {a!r} here")\n`],
    ["a.py", `logger.error("«bad→Bad» {}".format(a))\nlogger.info("«a→A» %d" % a)\n`],
    ["a.go", go(`slog.Info("«sved→saved» it", "user", a)\n\tlog.Info().Int("a", a).Msg("«dne→done»")\n\treturn a`)],
    ["A.java", java(`LOG.warn(String.format("«bad→Bad» %d", a));\n    return a;`)],
    ["a.rs", rust(`tracing::warn!(id = a, "«bad→Bad» {a}");\n    a`)],
    ["a.rb", `Rails.logger.info "«sved→saved» #{a}"\nlogger.debug { "«a→the» value" }\n`],
    ["A.cs", csharp(`_logger.LogInformation("«Sved→Saved» {Id}", a);\n    return a;`)],
    ["a.c", c(`fprintf(stderr, "«bad→Bad» %d\\n", a);\n  syslog(LOG_ERR, "«no→No» way");\n  return a;`)],
    [
      "a.cpp",
      c(
        `LOG(INFO) << "«bad→Bad» " << a;\n  spdlog::info("«a→A» {}", a);\n  ESP_LOGD(TAG, "«x→X» %d", a);\n  return a;`,
      ),
    ],
    ["a.php", php(`$this->logger->info("«sved→saved» $a");\n  Log::error('«no→No» way');\n  error_log("«a→A» b");`)],
    ["a.sh", `echo "«faild→failed» for $a" >&2\n`],
  ],
  "interface-wording": [
    ["a.tsx", `const a = <p title="«Helo→Hello»">«Helo→Hello», {name}«→!»</p>;\n`],
    ["a.jsx", `const a = <img alt="A «ct→cat»" />;\n`],
    ["a.php", "<h1>«Helo→Hello»</h1>\n<?php echo $a; ?>\n"],
    ["locales/de/common.json", `{ "a": "«Halo→Hallo» <b>{{name}}</b>" }\n`],
    ["config/locales/en.yml", `en:\n  a: "«Helo→Hello» %{name}"\n`],
    ["i18n/fr.toml", `a = "«Salu→Salut»"\n`],
    ["res/messages_de.properties", "a=«Halo→Hallo» {0}\n"],
    ["po/de.po", `msgid "Hello %s"\nmsgstr "«Halo→Hallo» %s"\n`],
  ],
  "local-rename": [
    [
      "a.ts",
      "function f(«a→all»: T[]) {\n  const { k: «n→net» } = g(«a→all».n);\n  return `${«n→net»}` + g({ n: «n→net» });\n}\n",
    ],
    ["a.js", js("return a.map((«p→price») => «p→price» + 1);")],
    ["a.js", js("for (const «i→item» of a) g(«i→item»);")],
    [
      "a.py",
      `def f(a):\n    «n→net» = a.n\n    for «i→k» in a:\n        g(n=«n→net» + «i→k»)\n    return [«x→y» for «x→y» in f"{«n→net»}"]\n`,
    ],
    [
      "a.go",
      go("«n→net», err := g(a)\n\tfor _, «v→val» := range a.n {\n\t\t«n→net» += «v→val»\n\t}\n\treturn «n→net»"),
    ],
    ["A.java", java("int «n→net» = this.n + a;\n    return g(«n→net»);")],
    ["a.rs", rust(`let mut «n→net» = a.n;\n    println!("{}", «n→net»);\n    «n→net»`)],
    ["a.rb", `def f(a)\n  «n→net» = a.n\n  a.each { |«i→item»| g(«i→item», n: "#{«n→net»}") }\nend\n`],
    ["A.cs", csharp("var «n→net» = this.n + a;\n    return G(n: «n→net»);")],
    ["a.c", c("int «n→net» = a + 1;\n  return «n→net»;")],
    ["a.cpp", c("auto «n→net» = s.n;\n  for (auto &«v→val» : all) «n→net» += «v→val»;\n  return «n→net»;")],
    ["a.php", php(`$«n→net» = $a->n;\n  foreach ($a as $«v→val») g($«v→val»);\n  return "is $«n→net»";`)],
    ["a.sh", `f() {\n  local «n→net»=1\n  run "$«n→net»" \${«n→net»}\n}\n`],
  ],
  "same-data": [
    ["a.json", `{«→\n  »"a":«→ »[1.0,«→ »"«\\u0041→A»"]«→\n»}\n`],
    ["a.yml", `a:\n«  →»- «one→"one"»\nb: «[1, 2]→\n  - 1\n  - 2»\nc: |\n«  →    »text\nd: \${{ e }}\n`],
    ["a.toml", `[a]\nb«=→ = »[«'x'→"x"»«→,\n»]\n`],
  ],
  "inline-tests": [
    ["a.rs", "fn f() {}\n#[cfg(test)]\nmod tests {\n    #[test]\n    fn a() { assert!(«1→2» > 0); }\n}\n"],
    ["a.rs", "fn f() {}\n«→\n#[cfg(test)]\nmod tests {\n    #[test]\n    fn a() {}\n}\n»"],
  ],
  prose: [
    ["a.md", "«Teh→The» one 👨‍👩‍👧«→ ❤️».\n\n```html\n<script>«a→b»()</script>\n```\n\nUse `<script>` «a→here».\n"],
    ["a.mdx", `import A from "./a";\n\n«Teh→The» one, \`{«b→c»}\`\n\n`],
    ["a.mdx", "«Teh→The» {a} one.\n\n```js\nexport const a = {«1→2»};\n```\n"],
    ["a.rst", "«Teh→The» one.\n\n.. raw:: html\n\n   <hr>\n\n.. note:: «a→b»\n"],
    ["a.adoc", "= «Teh→The» one\n«→include::other.adoc[]\n»"],
    ["NEWS", "«Teh→The» one.\n"],
  ],
};
