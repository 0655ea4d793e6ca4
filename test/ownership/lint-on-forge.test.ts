import { afterEach, describe, expect, test } from "vitest";
import { startGitHub } from "../fakes/github/index.ts";
import { startGitLab } from "../fakes/gitlab/index.ts";
import type { FakeForge } from "../fakes/types.ts";
import { usher } from "../support/cli.ts";
import { folderWith } from "../support/repository.ts";

let forge: FakeForge | undefined;
afterEach(() => forge?.stop());

const WORLD = {
  people: { gone: { exists: false }, gus: { access: "read" }, bo: { emails: ["bo@example.com"] } },
  teams: { "acme/web": ["ana"], writers: ["ana"] },
} satisfies Parameters<typeof startGitHub>[0];

async function lint(started: FakeForge, files: Record<string, string>) {
  forge = started;
  const args = ["lint", "--json", "--forge", started.kind];
  const { code, json } = await usher(args, { cwd: folderWith(files), env: started.env });
  const { findings, unchecked } = json();
  return {
    code,
    unchecked,
    said: findings.map(({ severity, line, problem }: any) => `${severity} ${line}: ${problem}`),
  };
}

describe.each([
  [
    "GitHub",
    (guarded: boolean) => startGitHub({ ...WORLD, protection: { main: { checks: guarded ? ["usher"] : [] } } }),
  ],
  ["GitLab", (guarded: boolean) => startGitLab({ ...WORLD, pipelinesMustSucceed: guarded })],
])("with a token for %s", (_, start) => {
  test("unknown owners, owners without access and a gate that binds nobody are found, each once", async () => {
    const result = await lint(await start(false), {
      CODEOWNERS: "* @ana @acme/web\n/a @gone @gus\n/b @Gone @acme/nope\n/c nobody@example.com\n",
      ".github/usher.yml": "rules: [{when: {paths: a}, notify: gus}]",
      ...{ a: "", b: "", c: "" },
    });
    expect(result).toEqual({
      code: 1,
      unchecked: [],
      said: [
        "warning undefined: the branch main does not require the gate, so a pull request can merge without it",
        "error 2: @gus has no write access",
        "error 2: @gone does not exist",
        "error 3: @acme/nope does not exist",
        "warning 4: no account is known for nobody@example.com",
      ],
    });
  });

  test("a sound setup passes without a word", async () => {
    const result = await lint(await start(true), {
      CODEOWNERS: "* @ana @acme/web bo@example.com\n",
      ".github/usher.yml": "people: {bo: {emails: bo@example.com}}",
    });
    expect(result).toEqual({ code: 0, unchecked: [], said: [] });
  });
});

test("a GitLab group is not taken for one person", async () => {
  const files = { CODEOWNERS: "* @writers\n", a: "", b: "", c: "", d: "", e: "" };
  expect((await lint(await startGitLab({ ...WORLD, pipelinesMustSucceed: true }), files)).said).toEqual([]);
});

test("a team that the workflow's own token cannot see is unchecked, not unknown", async () => {
  const github = await startGitHub({ ...WORLD, tokenKind: "job", protection: { main: { checks: ["usher"] } } });
  expect(await lint(github, { CODEOWNERS: "* @acme/web\n" })).toEqual({
    code: 0,
    said: [],
    unchecked: [expect.stringContaining("the access of acme/web")],
  });
});
