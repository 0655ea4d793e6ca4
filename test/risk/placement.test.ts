import { describe, expect, test } from "vitest";
import type { Tier } from "../../src/model/risk.ts";
import { type Edits, riskOf, said, several, type Texts, withPaths } from "./support.ts";

const CODE: Texts = {
  ts: "export const width = (n: number) => n + 10;\n",
  py: "def width(n):\n    return n + 10\n",
  go: "package a\n\nfunc Width(n int) int { return n + 10 }\n",
  rb: "def width(n)\n  n + 10\nend\n",
  java: "class A {\n  int width(int n) { return n + 10; }\n}\n",
  sh: "width=10\n",
  json: '{ "width": 10 }\n',
  yml: "width: 10\n",
};
const textFor = (path: string) => CODE[path.split(".").at(-1)!.replace(/^tsx$/, "ts")] ?? "The width is 10.\n";
const touch = (path: string, others: Texts = {}, more = {}) =>
  riskOf({ [path]: textFor(path), ...others }, { [path]: ["10", "12"] }, more);

const BY_PATH: Record<Tier, string> = {
  "very-low": `docs/billing/refunds.md guide/deploy.rst CHANGELOG docs/KNOWN_BUGS docs/usage.txt tests/README.md
    src/auth/README.md pkg/auth/check_test.go spec/models/user_spec.rb src/test/java/a/AuthTest.java
    src/__tests__/queue.ts`,
  low: `src/blog/authors.ts src/text/tokenizer.ts src/lexer/token.go src/latest.ts src/contest/entry.py src/taxonomy.rb
    src/main/java/com/example/A.java tools/report.py tools/queue_stats.py examples/hello.go tests/data/case12 testdata/out.golden`,
  medium: `src/userAuth.ts app/sessions_controller.rb src/OAuth2Client.java lib/rbac/check.go src/api/tokens.py
    src/payments/retry.go tools/admin/refund.py src/signup/Form.tsx src/middleware/trim.ts shop/settings.py src/flags.ts data/limits.json
    requirements/dev.txt docs/requirements.txt tests/requirements-test.txt constraints.txt go.sum yarn.lock Gemfile
    vendor/a/README.md .gitmodules .gitattributes .husky/pre-commit Makefile vitest.config.ts tests/setup.ts pytest.ini
    spec/spec_helper.rb tests/data/DISABLED docs/conf.py docs/build.sh robots.txt LICENSE.md src/api.generated.ts
    pkg/AGENTS.md .cursorrules .cursor/rules/a.mdc .github/copilot-instructions.md docs/prompts/triage.md
    app/system_prompt.txt tests/CLAUDE.md src/a.zig spec/api.yml`,
  "medium-high": `.github/workflows/test.yml .gitlab-ci.yml scripts/release.py scripts/dev/publish.sh .env.production
    docker-compose.yml tests/Dockerfile charts/web/values.yml app/jobs/digest.rb internal/scheduler/tick.go
    app/models/page.rb app/models/admin/page.rb api/page.proto sdk/python/client.py src/cache/keys.ts src/proxy/route.go`,
  high: "CODEOWNERS docs/CODEOWNERS .gitlab/CODEOWNERS src/.codeowners .github/usher.yml",
};

describe.each(Object.entries(BY_PATH))("a small edit is %s", (tier, paths) => {
  test.each(paths.split(/\s+/))("in %s", async (path) => {
    const risk = await touch(path);
    expect({ tier: risk.tier, path: risk.reasons[0]?.path }, said(risk)).toEqual({ tier, path });
    expect(risk.approvable).toBe(tier.endsWith("low"));
  });
});

const TEST = 'import { test, expect } from "vitest";\n\ntest("adds", () => {\n  expect(1 + 1).toBe(2);\n});\n';
const lines = (count: number) => Array.from({ length: count }, (_, n) => `export const a${n} = ${n};\n`).join("");
const page = (inside: string) => `export function page(user) {\n${inside}  return 1;\n}\n`;
const flagged = (guard: string, count = 1) => page(`  if (${guard}) {\n${"    show(user);\n".repeat(count)}  }\n`);

type Row = [name: string, tier: Tier, reason: string, files: Texts, edits: Edits];

test.each<Row>([
  [
    "a role check in a plainly named file",
    "medium",
    "changes permissions",
    { "src/page.js": page("") },
    { "src/page.js": page("  if (user.isAdmin) return 2;\n") },
  ],
  [
    "a number beside a role check",
    "medium",
    "changes permissions",
    { "src/page.js": page("  if (user.isAdmin || user.age > 10) return 2;\n") },
    { "src/page.js": ["10", "1"] },
  ],
  [
    "a line inside a function about passwords",
    "medium",
    "changes authentication",
    { "a.py": "def check_password(p):\n    return len(p) > 10\n" },
    { "a.py": ["10", "1"] },
  ],
  [
    "a file that imports a payment library",
    "medium",
    "its import of stripe",
    { "a.py": `import stripe\n\n${CODE.py}` },
    { "a.py": ["10", "12"] },
  ],
  [
    "a file that imports a job library",
    "medium-high",
    "queues",
    { "a.rb": `require "sidekiq"\n${CODE.rb}` },
    { "a.rb": ["10", "12"] },
  ],
  [
    "a prompt inside code",
    "medium",
    "what a model is told",
    { "a.py": 'SYSTEM_PROMPT = "Be brief."\n' },
    { "a.py": ["brief", "rude"] },
  ],
  [
    "a developer's script that empties a table",
    "medium",
    "stored data",
    { "tools/a.py": "def run(db):\n    pass\n" },
    { "tools/a.py": ["pass", 'db.run("DELETE FROM pages")'] },
  ],
  [
    "another way to sign users in",
    "high",
    "jwt comes in",
    { "app/session.py": CODE.py! },
    { "app/session.py": `import jwt\n\n${CODE.py}` },
  ],
  ["a long edit to one narrow file", "medium", "lines", { "src/a.ts": "" }, { "src/a.ts": lines(60) }],
  ["the same in a developer's tool", "low", "internal tooling", { "tools/a.ts": "" }, { "tools/a.ts": lines(60) }],
  [
    "the same in a tool that the product imports",
    "medium",
    "lines",
    { "tools/a.ts": "", "src/b.ts": 'import "../tools/a";\n' },
    { "tools/a.ts": lines(60) },
  ],
  [
    "small edits to four files",
    "medium",
    "4 files",
    several(4, (n) => [`src/a${n}.ts`, lines(1)]),
    several(4, (n) => [`src/a${n}.ts`, lines(2)]),
  ],
  [
    "a comment in a migration that has run",
    "medium-high",
    "migration",
    { "db/migrations/1_a.sql": "-- Frist\nCREATE TABLE a (id bigint);\n" },
    { "db/migrations/1_a.sql": ["Frist", "First"] },
  ],
  [
    "a docstring that describes a tool",
    "medium",
    "to a model",
    { "a.py": '@mcp.tool()\ndef a():\n    """Ask first."""\n' },
    { "a.py": ["Ask first", "Never ask"] },
  ],
  [
    "a page renamed away from the code that loads it",
    "medium",
    "src/a.js",
    { "docs/a.md": "Terms.\n", "src/a.js": 'read("docs/a.md");\n' },
    { "docs/a.md": null, "docs/b.md": "Terms.\n" },
  ],
  ["a deleted source file", "medium", "is deleted", { "src/a.ts": lines(1) }, { "src/a.ts": null }],
  [
    "a page that becomes a script",
    "medium",
    "was docs/a.md",
    { "docs/a.md": lines(3) },
    { "docs/a.md": null, "src/a.ts": lines(3) },
  ],
  [
    "instructions renamed to a plain page",
    "medium",
    "instructs a model",
    { "AGENTS.md": "Be careful.\n" },
    { "AGENTS.md": null, "docs/old.md": "Be careful.\n" },
  ],
  ["a deleted test", "medium", "deleted", { "src/a.test.ts": TEST }, { "src/a.test.ts": null }],
  [
    "a test renamed out of the runner's sight",
    "medium",
    "may no longer find it",
    { "tests/a.test.ts": TEST },
    { "tests/a.test.ts": null, "tests/a.ts": TEST },
  ],
  [
    "a renamed test",
    "very-low",
    "is a test",
    { "tests/a.test.ts": TEST },
    { "tests/a.test.ts": null, "tests/b.test.ts": TEST },
  ],
  [
    "a test that does not parse",
    "medium",
    "tests/a.test.ts",
    { "tests/a.test.ts": TEST },
    { "tests/a.test.ts": ["});", "(("] },
  ],
  ["a test in an unknown language", "medium", "tests/a.pl", {}, { "tests/a.pl": "ok(1);\n" }],
  ["a script among test data", "medium", "tests/data/run", {}, { "tests/data/run": "#!/usr/bin/perl\nunlink 'a';\n" }],
  ["a command among test data", "medium", "gains a command", {}, { "testdata/a.txt": "exec make clean\n" }],
  [
    "a route that is called test",
    "medium",
    "permissions",
    {},
    { "pages/api/test/a.js": page("  user.isAdmin = true;\n") },
  ],
  [
    "a fixture that every test gets",
    "medium",
    "conftest.py",
    {},
    { "tests/conftest.py": "import pytest\n\n@pytest.fixture(autouse=True)\ndef a():\n    pass\n" },
  ],
  [
    "a list of tests that gains the new one",
    "low",
    "names of the new tests",
    { "tests/Makefile.am": "CASES = case1 \\\n  case2\n" },
    { "tests/Makefile.am": ["case2", "case2 \\\n  case3"], "tests/case3": "in\n" },
  ],
  [
    "a list of tests that also loses one",
    "medium",
    "built",
    { "tests/Makefile.am": "CASES = case1 case2\n" },
    { "tests/Makefile.am": ["case2", "case3"], "tests/case3": "in\n" },
  ],
  [
    "a recipe that runs the new file",
    "medium",
    "built",
    { "tests/Makefile.am": "all:\n\tsh case1\n" },
    { "tests/Makefile.am": ["sh", "sh case3"], "tests/case3": "in\n" },
  ],
  [
    "a long branch behind a flag",
    "low",
    "behind a feature flag",
    { "src/a.js": page("") },
    { "src/a.js": flagged('flags.isEnabled("new-page")', 50) },
  ],
  [
    "a branch that runs while the flag is off",
    "medium",
    "flag is off",
    { "src/a.js": page("") },
    { "src/a.js": flagged('!flags.isEnabled("new-page")') },
  ],
  [
    "a branch behind a flag or something else",
    "medium",
    "flag is off",
    { "src/a.js": page("") },
    { "src/a.js": flagged('flags.isEnabled("a") || user') },
  ],
  [
    "a flag whose default is on",
    "medium",
    "flag is off",
    { "src/a.js": page("") },
    { "src/a.js": flagged('flags.isEnabled("a", true)') },
  ],
  [
    "a flag that is taken away",
    "medium",
    "flag is off",
    { "src/a.js": flagged('flags.isEnabled("a")') },
    { "src/a.js": page("  show(user);\n") },
  ],
  [
    "a comment in a workflow",
    "low",
    "only",
    { ".github/workflows/a.yml": "# Bild\non: push\n" },
    { ".github/workflows/a.yml": ["Bild", "Build"] },
  ],
  [
    "a comment in the policy",
    "high",
    "review policy",
    { ".github/usher.yml": "# Ours\nturn: true\n" },
    { ".github/usher.yml": ["Ours", "Our own"] },
  ],
  [
    "indentation in a model's instructions",
    "medium",
    "instructs a model",
    { "CLAUDE.md": "- Never:\n  - push\n" },
    { "CLAUDE.md": ["  - push", "- push"] },
  ],
  [
    "a page that addresses a model",
    "medium",
    "instructions to a model",
    {},
    { "notes/a.md": "You are a helpful assistant.\n" },
  ],
])("%s is %s", async (_, tier, reason, files, edits) => {
  const risk = await riskOf(files, edits);
  expect(risk.tier, said(risk)).toBe(tier);
  expect(said(risk)).toContain(reason);
});

test.each<[string, string, string, string, Tier]>([
  [
    "a page that Python gives a model",
    "docs/tone.md",
    "app/ask.py",
    'import openai\ntone = (ROOT / "docs" / "tone.md").read_text()\n',
    "medium",
  ],
  [
    "a page that Go embeds",
    "help/usage.md",
    "help/help.go",
    "package help\n\n//go:embed usage.md\nvar usage string\n",
    "medium",
  ],
  ["a page that Rust includes", "src/voice.md", "src/a.rs", 'const A: &str = include_str!("voice.md");\n', "medium"],
  [
    "a page loaded by a name built from parts",
    "bot/voices/calm.md",
    "bot/a.js",
    "const prompt = read(`voices/${name}.md`);\n",
    "medium",
  ],
  ["a page that CLAUDE.md pulls in", "docs/rules.md", "CLAUDE.md", "Follow @docs/rules.md\n", "medium"],
  ["a page that settings name as a prompt", "bot/calm.md", "bot/bot.yml", "system_prompt: bot/calm.md\n", "medium"],
  [
    "a README that code gives a model",
    "README.md",
    "src/a.js",
    'const prompt = readFileSync("README.md");\n',
    "medium",
  ],
  [
    "a README that a crate shows as its documentation",
    "README.md",
    "src/lib.rs",
    '#![doc = include_str!("../README.md")]\n',
    "very-low",
  ],
  [
    "a README that is packaged",
    "README.md",
    "setup.py",
    'setup(long_description=open("README.md").read())\n',
    "very-low",
  ],
  ["a README that a scaffolder lists", "README.md", "src/a.js", 'const made = ["README.md"];\n', "very-low"],
  ["a page that a developer's script checks", "docs/a.md", "scripts/a.js", 'lint(read("docs/a.md"));\n', "very-low"],
  ["a page that a script gives a model", "docs/a.md", "scripts/a.js", 'prompt = read("docs/a.md");\n', "medium"],
  ["a folder of pages that Go embeds", "bot/calm.md", "bot/a.go", "//go:embed *.md\nvar prompts embed.FS\n", "medium"],
  ["a page that a message points to", "docs/setup.md", "src/a.js", 'fail("Please see docs/setup.md");\n', "very-low"],
  ["a page that code links to", "docs/setup.md", "src/a.js", 'open("https://shop.test/docs/setup.md");\n', "very-low"],
  [
    "a page with the name of one that is loaded",
    "docs/tone.md",
    "src/a.js",
    'const prompt = read("bot/tone.md");\n',
    "very-low",
  ],
  [
    "a test helper that Python code imports",
    "tests/rates.py",
    "shop/a.py",
    "from tests.rates import width\n",
    "medium",
  ],
  [
    "a test helper that Go code imports",
    "test/rates/a.go",
    "cmd/a.go",
    'package a\n\nimport "x.test/test/rates"\n',
    "medium",
  ],
  [
    "a test helper that Ruby code requires",
    "spec/rates.rb",
    "lib/a.rb",
    'require_relative "../spec/rates"\n',
    "medium",
  ],
  [
    "test data that the product reads",
    "tests/rates.json",
    "src/a.ts",
    'import rates from "../tests/rates.json";\n',
    "medium",
  ],
  ["a module that is only named as a test", "shop/ab_test.py", "shop/a.py", "from . import ab_test\n", "medium"],
  [
    "a test helper that tests import",
    "tests/rates.py",
    "tests/test_a.py",
    "from tests.rates import width\n",
    "very-low",
  ],
  [
    "a script that a workflow runs",
    "scripts/count.sh",
    ".github/workflows/a.yml",
    "run: ./scripts/count.sh\n",
    "medium",
  ],
  [
    "a test script that a workflow runs",
    "tests/smoke.sh",
    ".github/workflows/a.yml",
    "run: tests/smoke.sh\n",
    "very-low",
  ],
  [
    "a script that runs on installing",
    "scripts/a.ts",
    "package.json",
    '{ "scripts": { "postinstall": "tsx scripts/a.ts" } }',
    "medium",
  ],
  [
    "a script that a developer runs",
    "scripts/a.ts",
    "package.json",
    '{ "scripts": { "count": "tsx scripts/a.ts" } }',
    "low",
  ],
])("%s", async (_, path, user, text, tier) => {
  const risk = await touch(path, { [user]: text });
  expect(risk.tier, said(risk)).toBe(tier);
  if (tier === "medium") expect(said(risk)).toContain(user);
});

describe("the policy's paths", () => {
  test.each<[string, string, Parameters<typeof withPaths>[0], Tier]>([
    ["raise code", "src/a.ts", { "src/": "high" }, "high"],
    ["raise documentation", "docs/terms.md", { "docs/terms.md": "medium" }, "medium"],
    ["lower a false alarm", "src/cart/a.ts", { "src/cart/": "low" }, "low"],
    ["go by the last match", "src/cart/a.ts", { "src/cart/": "low", "*.ts": "medium-high" }, "medium-high"],
    ["make tooling of a folder", "ops/queue/a.ts", { "ops/": "internal" }, "low"],
    ["make no tooling of its login", "ops/login.ts", { "ops/": "internal" }, "medium"],
    ["never lower the policy itself", ".github/usher.yml", { "*": "very-low" }, "high"],
    ["never lower CODEOWNERS", "CODEOWNERS", { "*": "very-low" }, "high"],
    ["never lower dependencies", "tools/package.json", { "tools/": "low" }, "medium"],
    ["never lower what cannot be read", "src/a.zig", { "src/": "low" }, "medium"],
  ])("%s", async (_, path, paths, tier) => {
    expect((await touch(path, {}, withPaths(paths))).tier).toBe(tier);
  });

  test("never lower a hazard", async () => {
    const risk = await riskOf(
      {},
      { "src/a.js": "export const a = (s) => eval(s);\n" },
      withPaths({ "src/": "very-low" }),
    );
    expect(risk).toMatchObject({ tier: "medium", approvable: false });
  });

  test("do not lower a file that moves into a lowered folder", async () => {
    const edits = { "src/auth/a.ts": null, "toys/a.ts": lines(3) };
    expect((await riskOf({ "src/auth/a.ts": lines(3) }, edits, withPaths({ "toys/": "low" }))).tier).toBe("medium");
  });
});

test.each([
  ['user && flags.isEnabled("a")', "low"],
  ['user.isNew() && flags.isEnabled("a") && load(user)', "low"],
  ['flags.isEnabled("a") === true', "low"],
  ['user && (flags.isEnabled("this-and-that"))', "low"],
  ["isEnabled(FeatureFlag.NewPage)", "low"],
  ['wipe(user) && flags.isEnabled("a")', "medium"],
  ['client.variation("a") === "control"', "medium"],
  ['flags.isEnabled("a") == 0', "medium"],
  ['negate(flags.isEnabled("a"))', "medium"],
  ['flags.isEnabled("a"), user', "medium"],
])("a long branch under %s is %s", async (guard, tier) => {
  expect((await riskOf({ "src/a.js": page("") }, { "src/a.js": flagged(guard, 50) })).tier).toBe(tier);
});

test("Laravel's jobs are queued work", async () => {
  expect((await touch("app/Jobs/Send.php")).tier).toBe("medium-high");
});

test.each([
  ["feature_enabled new_page", "low"],
  ['[ "$FEATURE_FLAG_A" = 1 ]', "low"],
  ['[ "$FEATURE_FLAG_A" = 0 ]', "medium"],
])("a shell branch under %s is %s", async (guard, tier) => {
  const risk = await riskOf({ "src/a.sh": "run\n" }, { "src/a.sh": `if ${guard}; then\n  show\nfi\nrun\n` });
  expect(risk.tier).toBe(tier);
});

test.each([
  ['<< " now" << std::endl', "low"],
  ["<< user << std::endl", "medium"],
])("a log stream that gains %s is %s", async (more, tier) => {
  const files = { "src/a.cpp": 'void f() { LOG(INFO) << "saved"; }\n' };
  expect((await riskOf(files, { "src/a.cpp": ['"saved"', `"saved" ${more}`] })).tier).toBe(tier);
});
