// npm run release -- [--push REMOTE]
// Builds the release ref: one commit, apart from main, that runs as an Action and installs with no build step.
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";

const { values } = parseArgs({
  options: { push: { type: "string" }, out: { type: "string", default: "release" }, "no-build": { type: "boolean" } },
});
const out = resolve(values.out);
const {
  scripts: _scripts,
  devDependencies: _development,
  ...manifest
} = JSON.parse(readFileSync("package.json", "utf8")) as Record<string, unknown> & { version: string; files: string[] };
const exact = `v${manifest.version}`;
const major = `v${manifest.version.split(".")[0]}`;

if (!values["no-build"]) execFileSync(process.execPath, ["--import", "tsx", "scripts/build.ts"], { stdio: "inherit" });

if (values.out === "release") rmSync(out, { recursive: true, force: true });
mkdirSync(out);
// Bytecode fits only the Node that made it, and nobody can review it.
const filter = (path: string): boolean => !path.endsWith(".bytecode");
for (const path of [...manifest.files, "action.yml", "README.md", "LICENSE"])
  cpSync(path, join(out, path), { recursive: true, filter });
writeFileSync(join(out, "package.json"), `${JSON.stringify(manifest, null, 2)}\n`);

const git = (...args: string[]): string => execFileSync("git", args, { cwd: out, encoding: "utf8" }).trim();
git("init", "--quiet", "--initial-branch=release");
git("add", "--all", "--force");
git(
  "-c",
  "user.name=usher",
  "-c",
  "user.email=usher@invalid",
  "commit",
  "--quiet",
  "--no-gpg-sign",
  "--message",
  `Release ${exact}`,
);
git("tag", "--no-sign", exact);
git("tag", "--no-sign", major);

// The major tag moves with each release. An exact one never does.
if (values.push) {
  // Pushed from this clone, which knows the remote and has its credentials.
  execFileSync(
    "git",
    ["fetch", "--quiet", "--no-tags", out, ...[exact, major].map((tag) => `+refs/tags/${tag}:refs/release/${tag}`)],
    { stdio: "inherit" },
  );
  execFileSync(
    "git",
    [
      "push",
      "--atomic",
      "--",
      values.push,
      `refs/release/${exact}:refs/tags/${exact}`,
      `+refs/release/${major}:refs/tags/${major}`,
    ],
    { stdio: "inherit" },
  );
}
console.log(
  `${exact} and ${major} are ${git("rev-parse", "HEAD")} in ${values.out}${values.push ? ", and pushed" : ""}.`,
);
