// Run by the build. V8 compiles a function when it is first called, so a small plan is made before the bytecode is saved.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { devNull, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import v8 from "node:v8";
import { bytecodeFile, compiledProgram } from "../src/cli/compiled.ts";

const dist = resolve("dist");
const scratch = mkdtempSync(join(tmpdir(), "usher-build-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true, maxRetries: 3 }));
process.chdir(scratch);
// Under a hook, git's own variables would lead these commits into the repository that is being built.
process.env = { PATH: process.env.PATH, GIT_CONFIG_GLOBAL: devNull, USHER_CACHE_DIR: join(scratch, ".git/usher") };

const git = (...args: string[]): unknown => execFileSync("git", args, { env: process.env });
function commit(author: string, files: Record<string, string>): void {
  for (const [path, text] of Object.entries(files)) writeFileSync(path, text);
  git("add", "--all");
  git("-c", `user.name=${author}`, "-c", `user.email=${author}@example.com`, "commit", "--message", "Change");
}

git("init", "--template=", "--initial-branch=main");
commit("a", {
  CODEOWNERS: "*.py @a\n",
  "one.ts": "export const one = (n: number) => n;\n",
  "two.ts": '// Two.\nimport { one } from "./one";\n',
});
commit("b", { "one.ts": "export const one = (n: number) => n + 1;\n", "two.ts": 'import { one } from "./one";\n' });

// Bytecode is refused where V8's flags differ from those it was saved under.
v8.setFlagsFromString = () => {};
const { program, script } = compiledProgram(dist, createRequire(join(dist, "cli.js")));
const plan = ["plan", "--base", "HEAD~1"];
for (const args of [plan, [...plan, "--json"], ["owners", "--json"]]) await program.runProgram(args, "0");
writeFileSync(bytecodeFile(dist), script.createCachedData());
process.exit();
