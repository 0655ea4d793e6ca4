import { Readable } from "node:stream";
import { describe, expect, test } from "vitest";
import { fromRoot, pathsFrom } from "../../src/cli/owners-input.ts";
import { workTree } from "../../src/forge/local/work-tree.ts";
import { usher } from "../support/cli.ts";
import { folderWith, TestRepository, writeFiles } from "../support/repository.ts";

const rows = (stdout: string) =>
  stdout
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));

function shop() {
  return new TestRepository({
    ".github/CODEOWNERS": "/src/ @ana @acme/web\n/src/gen/\n/docs/ bo\n",
    ".github/usher.yml": [
      "rules:",
      "  - { when: { paths: '*.sql' }, require: { from: acme/dba, approvals: 2 }, notify: cy }",
      "  - { when: { paths: src/, risk: high }, require: { from: di } }",
    ].join("\n"),
    ".gitignore": "build/\n",
    "src/a.sql": "",
    "src/gen/b.ts": "",
  });
}

describe("usher owners", () => {
  const { dir } = shop();
  writeFiles(dir, { "untracked.ts": "" });

  test("with no paths it shows all tracked files, each rule with its line, and warns of invalid lines", async () => {
    const { code, stdout, stderr } = await usher(["owners"], { cwd: dir });
    expect(stdout.split("\n")).toEqual([
      "PATH                OWNERS          RULE",
      ".github/CODEOWNERS  (unowned)",
      ".github/usher.yml   (unowned)",
      ".gitignore          (unowned)",
      "src/a.sql           2 of @acme/dba  .github/usher.yml:2",
      "src/a.sql           @cy (optional)  .github/usher.yml:2",
      "src/a.sql           @ana @acme/web  .github/CODEOWNERS:1",
      "src/gen/b.ts        (unowned)       .github/CODEOWNERS:2",
      "",
    ]);
    expect(stderr).toBe('warning: .github/CODEOWNERS:3: the line is skipped: "bo" is not an owner\n');
    expect(code).toBe(0);
  });

  test("from a subfolder it answers each line of its input, in order and as typed", async () => {
    const input = "\ufeff./x.sql\r\n\r\n../README.md\r\ngen/c.ts";
    const { stdout } = await usher(["owners", "--json", "--stdin"], { cwd: `${dir}/src`, input });
    expect(rows(stdout)).toMatchObject([
      {
        path: "./x.sql",
        required: [
          { anyOf: ["@acme/dba"], approvals: 2 },
          { anyOf: ["@ana", "@acme/web"], approvals: 1 },
        ],
        optional: ["@cy"],
      },
      { path: "../README.md", required: [], optional: [], rules: [] },
      { path: "gen/c.ts", required: [], rules: [".github/CODEOWNERS:2"] },
    ]);
  });

  test.each([
    [["--unowned", "src/"], ["src/gen/b.ts"]],
    [["--owner", "ACME/dba"], ["src/a.sql"]],
    [["--owner", "@nobody"], []],
  ])("%j picks %j", async (args, paths) => {
    const { stdout } = await usher(["owners", "--json", ...args], { cwd: dir });
    expect(rows(stdout).map(({ path }) => path)).toEqual(paths);
  });

  test("a folder with its own file stands alone in a clone that has none", async () => {
    const clone = new TestRepository({ "sample/CODEOWNERS": "/a @ana" });
    const { stdout } = await usher(["owners", "--json", "a"], { cwd: `${clone.dir}/sample` });
    expect(rows(stdout)[0].required).toEqual([{ anyOf: ["@ana"], approvals: 1 }]);
  });

  test("a path cannot write to the terminal or the CI log", async () => {
    const { stdout } = await usher(["owners", "--", "::error::x", "a\x1b[2J"], { cwd: folderWith({}) });
    expect(stdout).toMatch(/^: :error::x.*\na\\u001b\[2J/m);
  });

  test("a policy that cannot be read is exit code 2", async () => {
    const { code, stdout, stderr } = await usher(["owners", "a"], { cwd: folderWith({ CODEOWNERS: "* @a\0\0\0" }) });
    expect({ code, stdout, stderr }).toMatchObject({ code: 2, stdout: "", stderr: expect.stringMatching(/not text/) });
  });

  test.each([
    ["UTF-8", Buffer.from("é/文\r\nb")],
    ["UTF-16", Buffer.from("\ufeffé/文\r\nb\r\n", "utf16le")],
    ["git's quoting", Buffer.from('"\\303\\251/文"\nb\n')],
  ])("paths in %s survive coming a byte at a time", async (_, bytes) => {
    const paths: string[] = [];
    for await (const batch of pathsFrom(Readable.from([...bytes].map((byte) => Buffer.of(byte))))) paths.push(...batch);
    expect(paths).toEqual(["é/文", "b"]);
  });

  test("a path is found from the root however it is typed", () => {
    const tree = { root: "/clone", prefix: "src/" };
    const typed = ["a", "./a", "x//../a", "../src/a", "/clone/src/a", "/src/a"];
    expect(typed.map((path) => fromRoot(path, tree))).toEqual(typed.map(() => "src/a"));
    expect(() => fromRoot("../../a", tree)).toThrow(/outside/);
  });
});

describe("the work tree", () => {
  test("it holds new files, and neither ignored nor deleted ones", async () => {
    const { dir } = shop();
    writeFiles(dir, { "new/.codeowners": "", "build/.codeowners": "", "src/a.sql": null });
    const { files, prefix } = await workTree(`${dir}/src`);
    expect(await files.find(".codeowners")).toEqual(["new/.codeowners"]);
    expect(await files.list()).not.toContain("src/a.sql");
    expect([prefix, await files.read("src"), await files.read(".gitignore/x")]).toEqual(["src/", undefined, undefined]);
  });

  test("the forge is the flag's, else the remote's, else that of the files", async () => {
    const clone = new TestRepository({ ".gitlab/CODEOWNERS": "" });
    expect((await workTree(clone.dir)).forge).toBe("gitlab");
    clone.git("remote", "add", "origin", "git@github.com:acme/shop.git");
    expect(await workTree(clone.dir)).toMatchObject({ forge: "github", repository: "acme/shop" });
    expect((await workTree(clone.dir, { forge: "gitlab" })).forge).toBe("gitlab");
  });
});

describe("usher lint", () => {
  test("an invalid line is exit code 1, with an annotation in GitHub Actions", async () => {
    const { code, stdout } = await usher(["lint"], { cwd: shop().dir, env: { GITHUB_ACTIONS: "true" } });
    expect(stdout).toContain("::error file=.github/CODEOWNERS,line=3,title=usher lint::the line is skipped");
    expect(stdout).toContain(".github/CODEOWNERS:3: error: the line is skipped");
    expect(stdout).toMatch(/^Not checked: .*token.*\n$/m);
    expect(code).toBe(1);
  });

  test("warnings pass unless --strict, and only ten of a kind are shown unless --all", async () => {
    const cwd = folderWith({ CODEOWNERS: [..."abcdefghijkl"].map((name) => `/${name} @ana\n`).join("") });
    const [plain, strict] = await Promise.all([
      usher(["lint"], { cwd }),
      usher(["lint", "--strict", "--all"], { cwd }),
    ]);
    expect([plain.code, plain.stdout.match(/: warning: /g)?.length]).toEqual([0, 10]);
    expect(plain.stdout).toContain("2 more about patterns that match no file");
    expect([strict.code, strict.stdout.match(/: warning: /g)?.length]).toEqual([1, 12]);
  });

  test("a policy that a run would refuse is an error, and --json stays clean in GitHub Actions", async () => {
    const cwd = folderWith({ ".github/usher.yml": "approve: { upTo: lo }" });
    const { code, json, stderr } = await usher(["lint", "--json"], { cwd, env: { GITHUB_ACTIONS: "true" } });
    expect(json()).toMatchObject({ ok: false, errors: 1, findings: [{ severity: "error", fatal: true, line: 1 }] });
    expect(stderr).toMatch(/^::error /);
    expect(code).toBe(1);
  });

  test("when the forge fails, what was found on disk is shown and the exit code is 3", async () => {
    const cwd = folderWith({ CODEOWNERS: "* @ana\n/gone @bo" });
    const args = ["lint", "--forge", "gitlab", "--repo", "acme/shop", "--token", "t"];
    const { code, stdout } = await usher(args, { cwd });
    expect(stdout).toMatch(/matches no file.*the forge failed/s);
    expect(code).toBe(3);
  });
});
