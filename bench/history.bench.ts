import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { CLI } from "../test/support/cli.ts";
import { scratchFolder } from "../test/support/environment.ts";
import { type Benchmark, type Job, ms, peakMemory, type Row, race } from "./measure.ts";

/** What risk analysis costs depends on the change, so the median of the last few counts. */
const CHANGES = 5;

const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1]!;

const benchmark: Benchmark = async ({ history: cwd }, skip) => {
  if (!cwd) {
    skip("it needs a long history with review trailers, such as coreboot's: --history GIT_DIR");
    return [];
  }
  const [tip, ...earlier] = execFileSync("git", ["rev-list", "--first-parent", `-${CHANGES + 1}`, "HEAD", "--"], {
    cwd,
    encoding: "utf8",
    stdio: "pipe",
  })
    .trim()
    .split("\n");
  const log: Job = { argv: ["git", "log", "-5000", "--name-only", tip!], cwd };
  const cache = scratchFolder();
  const usher = (...args: string[]): Job => ({
    argv: [process.execPath, CLI, ...args, "--json"],
    cwd,
    env: { USHER_CACHE_DIR: cache },
  });
  const cold = (job: Job): Job => ({ ...job, before: () => rmSync(cache, { recursive: true, force: true }) });
  const plans = earlier.map((base, at) => usher("plan", "--base", base, "--head", earlier[at - 1] ?? tip!));

  const rounds: number[][] = [];
  for (const plan of plans) rounds.push(await race([log, cold(plan), plan], 3));
  const timesOf = (job: number) => rounds.map((times) => times[job]!);
  const logTime = median(timesOf(0));
  const ratio = (name: string, times: number[], atMost: number): Row => ({
    name: `${name} / git log -5000 --name-only`,
    value: median(times) / logTime,
    unit: "x",
    atMost,
    detail: `${ms(median(times))} / ${ms(logTime)}${times.length > 1 ? `, slowest ${ms(Math.max(...times))}` : ""}`,
  });
  const peaks: number[] = [];
  for (const plan of plans) peaks.push(await peakMemory(cold(plan)));
  const backtest = await race([cold(usher("backtest", "--offline", "--base", tip!, "--limit", "1000"))], 1);

  return [
    ratio("usher plan, cold cache", timesOf(1), 3),
    ratio("usher plan, warm cache", timesOf(2), 1.5),
    { name: "usher plan, cold cache, peak memory", value: Math.max(...peaks), unit: "MB", atMost: 300 },
    ratio("usher backtest of 1,000 changes", backtest, 50),
  ];
};
export default benchmark;
