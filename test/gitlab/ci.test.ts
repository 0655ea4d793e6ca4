import { execFile } from "node:child_process";
import { chmodSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { gitlabCi } from "../../src/init/gitlab-ci.ts";
import { CLI } from "../support/cli.ts";
import { CLEAN_ENV, scratchFolder } from "../support/environment.ts";
import { folderWith } from "../support/repository.ts";
import { gitlab, owned } from "./support.ts";

const source = "https://example.test/it's $HOME.tgz";
const jobOf = (more = {}) => parse(gitlabCi({ source, defaultBranch: "main", ...more }).text)["usher-sweep"];

test.each([
  ["schedule", "main", true, true],
  ["trigger", "main", true, true],
  ["merge_request_event", undefined, true, false],
  ["push", "main", true, false],
  ["schedule", "feature", true, false],
  ["trigger", "main", false, false],
])("a %s pipeline on %s (protected: %s) runs the job: %s", (from, branch, isProtected, runs) => {
  const variables: Record<string, string | undefined> = {
    CI_PIPELINE_SOURCE: from,
    CI_COMMIT_BRANCH: branch,
    CI_DEFAULT_BRANCH: "main",
    CI_COMMIT_REF_PROTECTED: `${isProtected}`,
  };
  const value = (word: string) => (word.startsWith("$") ? variables[word.slice(1)] : JSON.parse(word));
  const holds = (comparison: string) => {
    const [left, operator, right] = comparison.split(" ");
    return (value(left!) === value(right!)) === (operator === "==");
  };
  const rule = jobOf().rules.find((one: any) => one.if.split(" || ").some(holds));
  expect(rule !== undefined && rule.when !== "never").toBe(runs);
});

/** Runs the job's script as a runner would, and gives what its install step saw. */
async function runScript(fake: Awaited<ReturnType<typeof gitlab>>["fake"], payload: object) {
  const folder = folderWith({
    npm: `#!/bin/sh
printf '%s\\n' "token=\${GITLAB_TOKEN:-}" "$@" > "$(dirname "$0")/seen"
mkdir -p node_modules/.bin
printf '#!/bin/sh\\nexec node "${CLI}" "$@"\\n' > node_modules/.bin/usher
chmod +x node_modules/.bin/usher
`,
    payload: JSON.stringify(payload),
  });
  chmodSync(`${folder}/npm`, 0o755);
  const env = {
    ...CLEAN_ENV,
    ...fake.env,
    CI_PROJECT_PATH: "acme/runner",
    PATH: `${folder}:${CLEAN_ENV.PATH}`,
    TRIGGER_PAYLOAD: `${folder}/payload`,
    USHER_CACHE_DIR: scratchFolder(),
  };
  const [script] = jobOf({ repository: fake.repository }).script;
  expect(await new Promise((done) => execFile("sh", ["-ec", script], { env }, done))).toBeNull();
  return readFileSync(`${folder}/seen`, "utf8").split("\n");
}

const event = (kind: string, action: string, iid: number) => ({
  object_kind: kind,
  object_attributes: { action, iid },
});

test("after a merge the script backports and sweeps, and it keeps the token from the install", async () => {
  const { fake } = await gitlab({ files: owned("* @ana\n") });
  fake.moveBranch("old");
  const [merged, open] = [fake.openPull({ labels: ["backport/old"] }), fake.openPull()];
  fake.merge(merged);
  const seen = await runScript(fake, event("merge_request", "merge", merged));
  expect([fake.state(open).requested, fake.pulls().at(-1)!.base]).toEqual([["ana"], "old"]);
  expect(seen).toEqual(expect.arrayContaining(["token=", source]));
});

test("any other webhook costs only its own merge request, and with no event the script sweeps", async () => {
  const { fake } = await gitlab({ files: owned("* @ana\n") });
  const pulls = [fake.openPull(), fake.openPull()];
  const asked = () => pulls.map((pull) => fake.state(pull).requested);
  await runScript(fake, event("issue", "update", 1));
  expect(fake.server.requests).toEqual([]);
  await runScript(fake, event("merge_request", "update", pulls[1]!));
  expect(asked()).toEqual([[], ["ana"]]);
  await runScript(fake, {});
  expect(asked()).toEqual([["ana"], ["ana"]]);
});

test("the manual shows the job as it is written", () => {
  const manual = readFileSync(new URL("../../docs/gitlab.md", import.meta.url), "utf8");
  expect(manual).toContain(gitlabCi({ source: "https://example.com/pr-usher.tgz", defaultBranch: "main" }).text);
});
