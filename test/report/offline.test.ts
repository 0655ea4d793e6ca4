import { lstatSync, readdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { reportOn } from "../../src/report/index.ts";
import { savePage } from "../../src/report/page/save.ts";
import { type ReportRequest, readSources } from "../../src/report/sources.ts";
import { pastOf, type Step, times } from "../expertise/past.ts";
import { usher } from "../support/cli.ts";
import { CLEAN_ENV, scratchFolder } from "../support/environment.ts";
import { folderWith, TestRepository } from "../support/repository.ts";

const ANA = "Ana <ana@example.com>";
const BO = "Bo <bo@example.com>";
const CY = "Cy <cy@example.com>";

let bare: string;
let repository: TestRepository;

const report = async (cwd: string, request: Partial<ReportRequest> = {}) =>
  reportOn(await readSources({ cwd, env: CLEAN_ENV, now: "2027-01-01T00:00:00Z", days: 90, limit: 10, ...request }));

beforeAll(() => {
  repository = new TestRepository();
  repository.commit({ ".mailmap": `${BO} <bo@old.example.com>\n` }, { date: "2026-01-01T00:00:00Z" });
  // The default branch has another name, and `main` is left behind.
  repository.branch("v1.x");
  const change = (paths: string[], author: string, trailers: string[] = [], date = "") => {
    const message = `Change ${paths[0]}\n\n${trailers.map((who) => `Reviewed-by: ${who}`).join("\n")}`;
    const files = Object.fromEntries(paths.map((path) => [path, `${path} ${++edits}`]));
    return repository.commit(files, { author, message, date });
  };
  let edits = 0;
  for (let round = 0; round < 5; round++) change(["pay/fees/a.js", "vendor/x.js", "gone/a.js"], ANA);
  for (let round = 0; round < 3; round++) change(["old/a.js"], BO);
  repository.git("mv", "old", "moved");
  repository.commit({ "gone/a.js": null });
  change(["moved/a.js", "web/a.js"], CY, [ANA, CY], "2026-06-01T00:00:00Z");
  change(["moved/a.js", "web/a.js"], CY, [ANA, "Lint Bot <lint-bot@example.com>"]);
  change(["moved/a.js", "web/a.js"], CY, [ANA]);
  for (let round = 0; round < 2; round++) change(["moved/a.js"], CY);
  const mistake = change(["web/a.js"], ANA, ["B <bo@old.example.com>"]);
  change(["web/a.js"], "renovate[bot]");
  repository.commit({ "web/a.js": "" }, { author: CY, message: `Revert\n\nThis reverts commit ${mistake}.` });
  bare = join(scratchFolder(), "shop.git");
  repository.git("clone", "--quiet", "--bare", ".", bare);
  // A mirror may come with no settings at all.
  rmSync(join(bare, "config"));
});

test("a bare clone shows what git alone can tell, up to its last commit", async () => {
  const { code, json } = await usher(["report", "--json"], { cwd: bare });
  expect(code).toBe(0);
  expect(json()).toMatchObject({
    repository: "shop",
    window: { from: "2026-03-03T07:00:00.000Z", to: "2026-06-01T07:00:00.000Z" },
    reviews: {
      from: "trailers",
      people: [
        { id: "Ana", reviews: 3, open: null },
        { id: "Bo", reviews: 1, open: null },
      ],
      evenness: { entropy: expect.closeTo(0.8113, 4), gini: 0.25, busiest: 0.75 },
    },
    forge: null,
    history: {
      changes: 7,
      reviewed: 4,
      reverted: [{ subject: "Change web/a.js" }],
      soleAreas: [{ path: "pay/", who: "Ana", changes: 5, theirs: 5 }],
    },
    notes: [expect.stringMatching(/^From git alone; a token .* would add/)],
  });
  expect(json().history.periods.map(({ changes }: any) => changes)).toEqual([...Array(12).fill(0), 7]);
});

test("a longer window takes in older changes, and says when few name a reviewer", async () => {
  const { history, notes } = await report(bare, { since: "2025-12-01T00:00:00.000Z" });
  expect(history?.changes).toBe(16);
  expect(notes[1]).toMatch(/^Only 4 of 16 changes name a reviewer/);
});

test("history with no trailers has no reviews, which is not zero reviews", async () => {
  const result = await report(repository.dir, { base: "v1.x~8" });
  expect(result).toMatchObject({ reviews: null, history: { changes: 9, reviewed: null } });
  expect(result.notes[1]).toMatch(/^No change names a reviewer/);
});

const edits = (count: number, by: string, more: Partial<Step> = {}) =>
  times(count, { by, files: ["pay/a.js"], ...more });

test.each<[string, Step[], string[]]>([
  ["one person with a passing helper", [...edits(9, "ana"), ...edits(1, "bo")], ["pay/ ana"]],
  ["two where the other reviews", edits(9, "ana", { reviewers: ["bo"] }), []],
  ["two where the other lands the changes", edits(9, "ana", { committer: "bo" }), []],
  ["one person and a bot", [...edits(5, "ana"), ...edits(5, "renovate[bot]")], ["pay/ ana"]],
  [
    "many of whom one is the busiest",
    [...edits(3, "ana"), ...["bo", "cy", "di", "eve"].flatMap((by) => edits(1, by))],
    [],
  ],
  [
    "two of whom one has left",
    [...edits(9, "bo"), ...times(110, { by: "cy", days: 2 }), ...edits(3, "ana")],
    ["pay/ ana"],
  ],
])("an area worked on by %s", async (_, steps, expected) => {
  const { history } = await report(pastOf([{ by: "root" }, ...steps]).dir);
  expect(history?.soleAreas?.map(({ path, who }) => `${path} ${who}`)).toEqual(expected);
});

test("a shallow clone says that history may be cut short", async () => {
  const shallow = join(scratchFolder(), "shallow");
  repository.git("clone", "--quiet", "--depth=1", `file://${bare}`, shallow);
  const result = await report(shallow);
  expect(result).toMatchObject({ truncated: true, history: { soleAreas: null } });
  expect(result.notes[1]).toContain("--unshallow");
});

test.each([
  ["--since 2026-02-30", "a day such as"],
  ["--since 2999-01-01", "has not begun"],
  ["--offline", "not in a git clone"],
])("usher report %s is refused", async (args, words) => {
  expect(await usher(["report", ...args.split(" ")])).toMatchObject({
    code: 2,
    stdout: "",
    stderr: expect.stringContaining(words),
  });
});

test("usher backtest --html writes its page, and --json stays clean", async () => {
  const file = join(scratchFolder(), "backtest.html");
  const { json } = await usher(["backtest", "--sample", "1", "--limit", "4", "--json", "--html", file], { cwd: bare });
  expect(readFileSync(file, "utf8")).toContain(`in ${json().reviewers.changes} changes with reviewers from trailers`);
});

test("a page replaces the old one through a link, and leaves nothing else", async () => {
  const folder = folderWith({ "old.html": "old" });
  symlinkSync("old.html", join(folder, "link.html"));
  await savePage(join(folder, "link.html"), "new");
  expect(readFileSync(join(folder, "old.html"), "utf8")).toBe("new");
  expect(lstatSync(join(folder, "link.html")).isSymbolicLink()).toBe(true);
  await expect(savePage(folder, "new")).rejects.toThrow("is not a file");
  await expect(savePage(join(folder, "absent/a.html"), "new")).rejects.toThrow("Cannot write");
  expect(readdirSync(folder).sort()).toEqual(["link.html", "old.html"]);
});
