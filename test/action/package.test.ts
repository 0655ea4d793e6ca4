import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { buildProgram } from "../../src/cli/program.ts";
import { apply, decide, gather, InputError } from "../../src/index.ts";
import { github } from "../github/support.ts";
import { usher } from "../support/cli.ts";
import { CLEAN_ENV, scratchFolder } from "../support/environment.ts";
import { folderWith, TestRepository } from "../support/repository.ts";

const run = (program: string, args: string[], cwd: string) =>
  execFileSync(program, args, { cwd, env: CLEAN_ENV, encoding: "utf8", stdio: "pipe" });
const project = folderWith({ "package.json": '{ "type": "module" }' });
let tarball: string;

function typoFix() {
  const repository = new TestRepository({ "auth/login.py": "# Chek it.\nTRIES = 3\n" });
  repository.branch("work").commit({ "auth/login.py": "# Check it.\nTRIES = 3\n" }, { author: "cy" });
  return repository.dir;
}

beforeAll(() => {
  // Packed from a copy with no scripts, as `prepare` would rebuild dist/ under the other tests.
  const copy = scratchFolder();
  const { scripts: _scripts, ...manifest } = JSON.parse(readFileSync("package.json", "utf8"));
  for (const path of [...manifest.files, "LICENSE", "README.md"]) cpSync(path, join(copy, path), { recursive: true });
  writeFileSync(join(copy, "package.json"), JSON.stringify(manifest));
  tarball = join(copy, run("npm", ["pack", "--offline", "--silent"], copy).trim());
  run("npm", ["install", "--offline", "--no-audit", tarball], project);
});

test("the package is under 5 MB and carries its licences", () => {
  const installed = join(project, "node_modules/pr-usher");
  expect(statSync(tarball).size).toBeLessThan(5_000_000);
  expect(existsSync(join(installed, "LICENSE"))).toBe(true);
  const notices = readFileSync(join(installed, "dist/THIRD-PARTY-NOTICES.txt"), "utf8");
  for (const name of ["zod", "web-tree-sitter", "@vscode/tree-sitter-wasm", "libpg-query", "@observablehq/plot"])
    expect(notices).toContain(`\n${name} `);
});

test("the installed command plans with its grammars", () => {
  expect(JSON.parse(run(join(project, "node_modules/.bin/usher"), ["plan", "--json"], typoFix())).risk.tier).toBe(
    "very-low",
  );
});

test("the installed command starts from its bytecode, and answers alike where that does not fit", () => {
  const dist = join(project, "node_modules/pr-usher/dist");
  // In a process of its own, as the test runner starts V8 with other flags.
  const load = `require("./src/cli/compiled.ts").compiledProgram(process.argv[1], require).script.cachedDataRejected`;
  expect(run(process.execPath, ["--require", "tsx/cjs", "--print", load, dist], ".")).toBe("false\n");
  const cwd = typoFix();
  const plan = (...flags: string[]) => run(process.execPath, [...flags, join(dist, "cli.js"), "plan", "--json"], cwd);
  expect(plan("--no-opt")).toBe(plan());
});

test("the installed library runs the manual's example, has just its public names, and its types resolve", () => {
  const example = /```js\n(.*?)```/s.exec(readFileSync("docs/library.md", "utf8"))![1];
  writeFileSync(join(project, "example.js"), `${example}console.log(Object.keys(await import("pr-usher")).join());`);
  expect(run(process.execPath, [join(project, "example.js")], typoFix())).toMatch(
    /^very-low \[.*\]\nConfigError,ForgeError,GitError,InputError,UsherError,apply,decide,gather\n$/,
  );

  const check = (source: string) => {
    writeFileSync(join(project, "use.ts"), `import { decide, gather, type Tier } from "pr-usher";\n${source}`);
    const flags = ["--noEmit", "--strict", "--module", "nodenext", "--target", "es2022", "use.ts"];
    return run(process.execPath, [resolve("node_modules/typescript/bin/tsc"), ...flags], project);
  };
  expect(check("export const tier: Tier | undefined = decide(await gather()).risk?.tier;")).toBe("");
  expect(() => check("export const tier: number | undefined = decide(await gather()).risk?.tier;")).toThrow();
});

test("the library applies a plan, less the parts that were taken out of it", async () => {
  const hub = await github({ files: { CODEOWNERS: "* @ana\n" } });
  const pull = hub.openPull();
  const gathered = await gather({ pull, env: { ...CLEAN_ENV, ...hub.env }, cwd: CLEAN_ENV.HOME });
  const plan = decide(gathered);
  expect(hub.server.writes).toEqual([]);
  const { ok } = await apply(gathered, { ...plan, actions: plan.actions.filter(({ type }) => type !== "comment") });
  expect([ok, hub.state(pull)]).toMatchObject([
    true,
    { requested: ["ana"], comments: [], status: { state: "pending" } },
  ]);
  await expect(apply(await gather({ scenario: { pull: { author: "cy" } } }))).rejects.toThrow(InputError);
});

test.each(buildProgram("0").commands)("the help of $_name has an example", (command) => {
  const help: string[] = [];
  command.configureOutput({ writeOut: (text) => help.push(text) }).outputHelp();
  expect(help.join("")).toMatch(new RegExp(`\nExamples?:\n.*usher ${command.name()}`));
});

test("colour is for terminals, and NO_COLOR has the last word", async () => {
  const cwd = typoFix();
  const coloured = async (env: Record<string, string>) =>
    (await usher(["plan"], { cwd, env })).stdout.includes("\x1b[");
  expect(
    await Promise.all([{}, { FORCE_COLOR: "1" }, { FORCE_COLOR: "1", NO_COLOR: "1" }].map(coloured as any)),
  ).toEqual([false, true, false]);
});
