import { expect, test } from "vitest";
import { gitlab, owned } from "./support.ts";

test("a merge request's URL is enough, in nested groups too", async () => {
  const { fake, command } = await gitlab({ repository: "acme/retail/eu/shop", files: owned("* @ana\n") });
  const pull = fake.openPull();
  const byHand = {
    CI_SERVER_URL: undefined,
    CI_API_V4_URL: undefined,
    CI_PROJECT_PATH: undefined,
    GITLAB_HOST: fake.server.url,
  };
  const planned = await command(["plan", "--json", fake.pullUrl(pull)], byHand);
  expect([planned.json().gate.state, fake.server.writes]).toEqual(["pending", []]);
  expect(await command(["run"], { CI_MERGE_REQUEST_IID: `${pull}` })).toMatchObject({ code: 0 });
  expect(fake.state(pull).requested).toEqual(["ana"]);
});

test.each([
  ["a job token", { GITLAB_TOKEN: "job-secret", CI_JOB_TOKEN: "job-secret" }, "1", 2, /CI job token.*scope api/],
  ["another job's token", { GITLAB_TOKEN: "glcbt-64_secret" }, "1", 2, /CI job token/],
  ["a bad token", { GITLAB_TOKEN: "glpat-secret" }, "1", 3, /does not accept the token; it may have expired/],
  ["an unknown project", { CI_PROJECT_PATH: "acme/other" }, "1", 3, /no project acme\/other that this token can see/],
  ["an unknown number", {}, "9", 3, /no merge request !9/],
])("%s gets one clear sentence", async (_, env, number, code, sentence) => {
  const { fake, command } = await gitlab();
  fake.openPull();
  const result = await command(["run", number], env);
  expect([result.code, result.stderr.trim().split("\n")]).toEqual([code, [expect.stringMatching(sentence)]]);
  expect(result.stderr).not.toContain("secret");
});

test("a token that may only read is told which scope it needs", async () => {
  const { fake, run } = await gitlab({ scope: "read_api", files: owned("* @ana\n") });
  const { steps } = await run(fake.openPull());
  expect(steps.map(({ status, detail }) => [status, detail])).toEqual(
    steps.map(() => ["failed", expect.stringContaining("scope api")]),
  );
  expect(steps).toHaveLength(2);
});

test("a 429 in plain text is waited out, and a long one says when to come back", async () => {
  const { fake, read } = await gitlab();
  const pull = fake.openPull();
  const limited = (seconds: string) => ({ status: 429, headers: { "retry-after": seconds }, body: "Retry later\n" });
  const times: number[] = [];
  fake.server.hook = ({ path }) =>
    path.endsWith("/approvals") && times.push(Date.now()) === 1 ? limited("0.2") : undefined;
  expect((await read(pull)).number).toBe(pull);
  expect(times[1]! - times[0]!).toBeGreaterThanOrEqual(200);
  fake.server.hook = () => limited("600");
  await expect(read(pull)).rejects.toThrow("run again in 10 min");
});

test("an answer that is not GitLab's is never read as empty", async () => {
  const { fake, read } = await gitlab();
  fake.server.hook = ({ path }) =>
    path.endsWith("/notes") ? { status: 200, body: "<html>Sign in</html>" } : undefined;
  await expect(read(fake.openPull())).rejects.toThrow("is not what GitLab sends");
});
