import { expect, test } from "vitest";
import { type Swept, sweep } from "../../src/run/sweep.ts";
import type { FakeGitHub } from "../fakes/github/index.ts";
import { CLEAN_ENV } from "../support/environment.ts";
import { client, filesNamed, github, run } from "./support.ts";

const files = { ".github/auto_request_review.yml": "files:\n  'src/**': [ana, bo]\n" };

test.each([
  [10, "all", 2],
  [500, "all", 3],
  [10, "nobody", 3],
  [500, "nobody", 4],
] as const)(
  "with another tool's file, %i files and a token that may list %s take %i round trips and no clone",
  async (count, listed, trips) => {
    const hub = await github({ files, people: { ana: {}, bo: {} }, listed });
    const number = hub.openPull({ files: filesNamed(count) });
    // No answer leaves until the client has gone quiet, so the count does not depend on the machine's speed.
    hub.server.hook = async () => {
      for (let seen = 0, calm = 0; calm < 5; seen = hub.server.requests.length) {
        await new Promise((done) => setTimeout(done, 10));
        calm = seen === hub.server.requests.length ? calm + 1 : 0;
      }
      return undefined;
    };
    await run(hub, number);
    expect(hub.state(number).requested).toEqual(["ana", "bo"]);
    expect(hub.server.roundTrips).toBe(trips);
    expect(hub.server.requests.filter(({ git }) => git)).toEqual([]);
  },
);

async function sweepOf(hub: FakeGitHub): Promise<Swept[]> {
  const all: Swept[] = [];
  await sweep({ cwd: CLEAN_ENV.HOME!, env: { ...CLEAN_ENV, ...hub.env } }, { each: (swept) => all.push(swept) });
  return all;
}

test("a sweep asks for each page once, whatever the policy wants to know", async () => {
  const policy =
    "reviewers: { count: 0, history: false }\ncomment: { summary: false }\ngate: { status: never }\nlabels: { fromIssues: true }\nmerge: { method: squash }\n";
  const hub = await github({ files: { ".github/usher.yml": policy } });
  const issue = hub.openIssue({ labels: ["bug"] });
  const numbers = hub.openPulls(200, (index) => ({
    body: `Fixes #${issue}`,
    labels: ["bug"],
    on: index % 10 > 7 ? index + 1 : undefined,
  }));
  for (const number of numbers) hub.review(number, `reviewer${number}`, "commented");
  expect((await sweepOf(hub)).filter((swept) => "result" in swept)).toHaveLength(200);
  expect(hub.server.writes).toEqual([]);
  expect(hub.server.requests.length).toBeLessThanOrEqual(14);
});

test("a page that GitHub cannot make in time is halved, and one broken pull request comes as an error", async () => {
  const hub = await github();
  hub.openPulls(30);
  hub.review(7, "ana");
  hub.forcePush(7, {});
  hub.server.hook = ({ json, path }) => {
    if (path.endsWith("/activity")) return { status: 400, body: { message: "Broken" } };
    return json?.query.includes("first: 50,")
      ? { status: 200, body: { errors: [{ message: "This may be the result of a timeout" }] } }
      : undefined;
  };
  const pulls = [];
  for await (const batch of client(hub).openPulls()) pulls.push(...batch.pulls);
  expect(pulls).toHaveLength(30);
  expect(pulls.filter((pull) => "error" in pull)).toMatchObject([{ number: 7 }]);
});
