import { existsSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import type { Backtest } from "../../src/backtest/result.ts";
import { backtestPage } from "../../src/report/page/backtest.ts";
import { reportPage } from "../../src/report/page/report.ts";
import { usher } from "../support/cli.ts";
import { scratchFolder } from "../support/environment.ts";
import { ask, recordWith, reportOf, review } from "./records.ts";
import { forgeOf, playStory } from "./world.ts";

const executablePath =
  process.env.CHROME_PATH ||
  (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => ["chromium", "google-chrome"].map((name) => join(folder, name)))
    .find((path) => existsSync(path));

const QUIET = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

/** Short enough to reach a chart's label whole, and with no slash, which would make it a team. */
const NAME = "<img src=x>";
const MARKUP = `"'></title></text></svg></table><script>window.ran=1</script><img src=x onerror="window.ran=1">&amp;`;
const LONG = "W".repeat(200);

function hostileReport(): string {
  const pull = (number: number, who: string, title: string, url?: string) =>
    recordWith({
      ...{ number, title, url, labels: ["wrong-reviewer"], requested: [who] },
      requestEvents: [ask(who, 1)],
      reviews: [review(who, 2, "commented")],
    });
  const report = reportOf([
    pull(1, NAME, MARKUP, "javascript:window.ran=1"),
    pull(2, LONG, LONG, `http://127.0.0.1:9/${MARKUP}`),
  ]);
  const history = {
    ...{ changes: 1, reviewed: null, periodDays: 1, periods: [{ from: report.window.from, changes: 1, reviewed: 0 }] },
    reverted: [{ commit: "a".repeat(40), subject: MARKUP, revertedBy: "b".repeat(40) }],
    soleAreas: [{ path: MARKUP + LONG, who: MARKUP, changes: 5, theirs: 5 }],
  };
  return reportPage({ ...report, history, repository: MARKUP, notes: [MARKUP] });
}

const period = { from: "2026-01-01", to: "2026-06-01" };
const scores = { top3: 0.9, mrr: 0.8, fresh1: null, gini: 0.5, busiest: 0.3 };
const BACKTEST: Backtest = {
  repository: MARKUP,
  commit: "c".repeat(40),
  reviewers: {
    ...{ ...period, changes: 10, fromForge: 0, real: { gini: 0.4, busiest: 0.2 } },
    rankers: [
      { name: "usher", top1: 0.7, ...scores },
      { name: "most active", top1: 0.4, ...scores },
    ],
    people: [NAME, MARKUP, LONG].map((id) => ({ id, real: 0.2, picked: 0.3 })),
  },
  approvals: {
    ...{ ...period, changes: 10, upTo: "low", sampled: 10, approved: 2, share: 0.2, approvedThenReverted: 1 },
    reverted: [{ commit: "a".repeat(40), subject: MARKUP, revertedBy: "b".repeat(40), approved: true }],
  },
  warnings: [MARKUP],
};

test.runIf(process.env.VITEST_CI)("CI has a browser", () => expect(executablePath).toBeDefined());

describe.skipIf(!executablePath)("in Chromium (skipped without chromium, google-chrome or CHROME_PATH)", () => {
  const folder = scratchFolder();
  const fileOf = (name: string) => join(folder, `${name}.html`);
  let browser: Browser;
  let page: Page;
  let requests: string[];
  let complaints: string[];

  async function open(name: string, width = 1280): Promise<void> {
    [requests, complaints] = [[], []];
    await page.setViewportSize({ width, height: 800 });
    await page.goto(pathToFileURL(fileOf(name)).href);
  }
  const texts = (selector: string) => page.$$eval(selector, (all) => all.map((one) => one.textContent));

  beforeAll(async () => {
    const forge = await forgeOf("github");
    playStory(forge);
    const { stdout, stderr } = await usher(["report", "--html", fileOf("story")], { env: forge.env }).finally(
      forge.stop,
    );
    expect(stdout).toMatch(/^Reviews in acme\/shop/);
    expect(stderr).toBe(`Wrote ${fileOf("story")}\n`);
    writeFileSync(fileOf("hostile"), hostileReport());
    writeFileSync(fileOf("backtest"), backtestPage(BACKTEST));
    writeFileSync(fileOf("empty"), reportPage(reportOf([])));
    writeFileSync(fileOf("empty-backtest"), backtestPage({ ...BACKTEST, reviewers: null, approvals: null }));

    browser = await (await import("playwright-core")).chromium.launch({ executablePath, args: QUIET });
    page = await browser.newPage();
    page.on("request", (request) => requests.push(request.url()));
    page.on("console", (message) => complaints.push(message.text()));
  });
  afterAll(() => browser?.close());

  test.each([
    ["story", 4],
    ["hostile", 3],
    ["backtest", 2],
    ["empty", 0],
    ["empty-backtest", 0],
  ])("the %s page loads nothing, breaks no policy and fits a phone", async (name, charts) => {
    await open(name, 375);
    await page.$$eval("details", (all) => {
      for (const one of all) one.open = true;
    });
    expect([requests, complaints]).toEqual([[page.url()], []]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
    const drawn = await page.$$eval(".chart > svg", (all) => all.filter((svg) => svg.clientWidth > 0).length);
    expect(drawn).toBe(charts);
    expect(await texts("section:has(.chart):not(:has(table)), .chart:not([role=img][aria-label])")).toEqual([]);
    expect((await texts("main"))[0]).not.toMatch(/NaN|undefined|null|Infinity/);
  });

  test.each(["hostile", "backtest"])("markup in the %s page's names and titles stays text", async (name) => {
    await open(name);
    expect(await texts("script, img, [onerror], a:not([href^=http])")).toEqual([]);
    expect(await page.evaluate(() => "ran" in window)).toBe(false);
    expect(await texts("h1, .notes li")).toEqual([MARKUP, MARKUP]);
    expect(await texts("tbody th")).toContain(MARKUP);
    expect(await texts("svg text")).toContain(NAME);
    expect(await page.title()).toContain(MARKUP);
  });

  test("the policy would stop a script that got in", async () => {
    writeFileSync(
      fileOf("tampered"),
      reportPage(reportOf([])).replace("<main>", "<main><script>window.ran=1</script>"),
    );
    await open("tampered");
    expect(await page.evaluate(() => [document.scripts.length, "ran" in window])).toEqual([1, false]);
  });

  test("bars are as long as their numbers, which also stand in a table", async () => {
    await open("story");
    const card = "section:has(table[aria-label=Risk])";
    const widths = await page.$$eval(`${card} .wide rect`, (all) =>
      all.map((bar) => bar.getBoundingClientRect().width),
    );
    expect(widths.map((width) => Math.round((2 * width) / widths[0]!))).toEqual([2, 1, 2, 0, 1]);
    expect(await texts(`${card} td:nth-child(2)`)).toEqual(["2", "1", "2", "0", "1"]);
  });

  test("dark differs from light, in the charts too", async () => {
    await open("story");
    const colours = async (colorScheme: "light" | "dark") => {
      await page.emulateMedia({ colorScheme });
      return page.evaluate(() => {
        const of = (selector: string) => getComputedStyle(document.querySelector(selector)!);
        return [of("body").backgroundColor, of("h1").color, of(".chart rect").fill, of(".chart text").fill];
      });
    };
    const [light, dark] = [await colours("light"), await colours("dark")];
    expect(light.filter((colour, index) => colour === dark[index])).toEqual([]);
  });
});
