import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { styleFor } from "../../src/render/style.ts";
import { reportOn } from "../../src/report/index.ts";
import { reportScreen } from "../../src/report/screen.ts";
import { type ReportRequest, readSources } from "../../src/report/sources.ts";
import { reconcile } from "../../src/run/reconcile.ts";
import type { FakeForge } from "../fakes/types.ts";
import { usher } from "../support/cli.ts";
import { CLEAN_ENV } from "../support/environment.ts";
import { TestRepository } from "../support/repository.ts";
import { forgeOf, KINDS, playStory, USHER } from "./world.ts";

async function report(forge: FakeForge, request: Partial<ReportRequest> = {}) {
  const where = { cwd: CLEAN_ENV.HOME!, env: { ...CLEAN_ENV, ...forge.env } };
  return reportOn(await readSources({ ...where, now: new Date().toISOString(), days: 90, limit: 100, ...request }));
}

describe.each(KINDS)("on %s", (kind) => {
  let forge: FakeForge;
  beforeAll(async () => {
    forge = await forgeOf(kind);
    playStory(forge);
  });
  afterAll(() => forge.stop());

  test("every figure of a known story is exact, read with a token that is not usher's", async () => {
    const { code, json, stderr } = await usher(["report", "--json"], { env: forge.env });
    expect([code, stderr]).toEqual([0, ""]);
    expect(json()).toMatchObject({
      repository: "acme/shop",
      reviews: {
        from: "forge",
        people: [
          { id: "ana", reviews: 2, open: 1 },
          { id: "bo", reviews: 1, open: 0 },
          { id: "di", reviews: 1, open: 0 },
          { id: "eve", reviews: 0, open: 0 },
        ],
        evenness: { entropy: expect.closeTo(0.75, 9), gini: 0.375, busiest: 0.5 },
      },
      forge: {
        pulls: 8,
        firstReview: { count: 4, median: 7, p90: expect.closeTo(17, 9) },
        merge: { count: 5, median: 10, p90: expect.closeTo(26, 9) },
        answers: { asked: 6, reviewed: 4 },
        pickAnswers: { asked: 3, reviewed: 2 },
        picks: { pulls: 4, changed: 2, removed: 1, added: 2 },
        wrongReviewer: [{ number: 3, title: "Charge cards", url: forge.pullUrl(3) }],
        tiers: { "very-low": 2, low: 1, medium: 2, "medium-high": 0, high: 1 },
        approvals: { approved: 3, merged: 2, withdrawn: 1, traced: 2, reverted: [{ number: 4 }] },
        waiting: [
          { number: 7, who: "ana", step: "review", hours: expect.closeTo(100, 0) },
          { number: 8, who: "bo", step: "revise", hours: expect.closeTo(70, 0) },
          { number: 10, who: null, step: "ask", hours: expect.closeTo(60, 0) },
        ],
      },
      history: {
        changes: 7,
        reverted: [{ subject: "Grew after its approval (#6)" }, { subject: "Reword the help (#4)" }],
      },
      truncated: false,
      notes: [],
    });
    expect(json().forge.merge.spread.map(({ count }: any) => count)).toEqual([0, 2, 2, 1, 0, 0]);
    expect(forge.server.writes).toEqual([]);
  });

  test("a limit that is hit is reported", async () => {
    const { truncated, notes, forge: figures } = await report(forge, { limit: 4 });
    expect([truncated, figures?.merge]).toEqual([true, null]);
    expect(notes[0]).toContain("limit of 4 pull requests");
  });

  test("a window with nothing in it has no figures, and still shows who is waiting", async () => {
    const { forge: figures, reviews, history } = await report(forge, { days: 1 });
    const { pulls, waiting, ...rest } = figures!;
    expect(new Set([...Object.values(rest), reviews?.evenness, history?.reviewed])).toEqual(new Set([null]));
    expect([pulls, waiting.length]).toEqual([0, 3]);
  });

  test("what a real run leaves behind is read back", async () => {
    const files = { ".github/usher.yml": "approve: { upTo: low }\n", ".gitlab/usher.yml": "approve: { upTo: low }\n" };
    const history = [{ author: "ana", files: { "src/fees.dat": "1\n", "README.md": "Shop\n" } }];
    const live = await forgeOf(kind, { self: USHER[kind], history, files });
    onTestFinished(() => live.stop());
    const pulls = [{ "README.md": "A shop\n" }, { "src/fees.dat": "2\n" }];
    for (const edits of pulls)
      await reconcile({
        pull: live.openPull({ files: edits }),
        cwd: CLEAN_ENV.HOME!,
        env: { ...CLEAN_ENV, ...live.env },
      });
    live.merge(1, "squash");
    Object.assign(live, { self: "di" });
    expect((await report(live)).forge).toMatchObject({
      tiers: { "very-low": 1 },
      approvals: { approved: 1, merged: 1, withdrawn: 0, reverted: [] },
      picks: { pulls: 1, changed: 0 },
    });
  });
});

describe("in a clone of the forge's repository", () => {
  let forge: FakeForge;
  let cwd: string;
  beforeAll(async () => {
    forge = await forgeOf("github");
    playStory(forge);
    const clone = new TestRepository({ "README.md": "Shop\n" });
    clone.git("remote", "add", "origin", `${forge.server.url}/acme/shop.git`);
    cwd = clone.dir;
  });
  afterAll(() => forge.stop());

  test("the terminal shows the figures and who is holding up what", async () => {
    const stdout = reportScreen(await report(forge, { cwd }), styleFor(false, {}));
    expect(stdout).toMatch(/^Time to first review +7 h +median of 4; 90% within 17 h$/m);
    expect(stdout).toMatch(/^Automatic approvals +3 +1 withdrawn; 2 merged, 1 of them reverted$/m);
    expect(stdout).toMatch(/^ +#7 Send receipts +ana to review +4\.2 days$/m);
  });

  test.each([
    ["with no token", { GITHUB_TOKEN: undefined }, false],
    ["with a token for another host", { GITHUB_SERVER_URL: undefined, GITHUB_API_URL: undefined }, false],
    ["with --offline", {}, true],
  ])("nothing is sent %s", async (_, changes, offline) => {
    const before = forge.server.requests.length;
    const env = { ...CLEAN_ENV, ...forge.env, GITHUB_REPOSITORY: undefined, ...changes };
    const result = await report(forge, { cwd, env, offline });
    expect([result.forge, result.notes]).toEqual([null, [expect.stringMatching(/^From git alone; a token/)]]);
    expect(result.notes[0]?.includes("No token for 127.0.0.1")).toBe(!offline);
    expect(forge.server.requests.length).toBe(before);
  });

  test("a stale token in the environment leaves what git can tell, and one that was given fails", async () => {
    const { notes } = await report(forge, { cwd, env: { ...CLEAN_ENV, ...forge.env, GITHUB_TOKEN: "stale" } });
    expect(notes).toEqual([expect.stringMatching(/^From git alone, as the forge failed/)]);
    await expect(report(forge, { cwd, token: "stale" })).rejects.toMatchObject({ exitCode: 3 });
  });

  test("where no clone can be made, the forge's figures stand and reverts are unknown", async () => {
    const result = await report(forge, { env: { ...CLEAN_ENV, ...forge.env, USHER_CACHE_DIR: `${cwd}/README.md` } });
    expect(result).toMatchObject({ history: null, forge: { approvals: { merged: 2, traced: 0, reverted: null } } });
    expect(result.notes).toEqual([
      expect.stringMatching(/^History could not be read/),
      expect.stringMatching(/^Reverts cannot be told for 2 automatic approvals/),
    ]);
  });
});
