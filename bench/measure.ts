import { spawn } from "node:child_process";
import { mkdtempSync, readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { CLEAN_ENV } from "../test/support/environment.ts";

/** One line of the table: a ratio within this run, a count or a peak of memory, and the most that it may be. */
export interface Row {
  name: string;
  value: number;
  unit: "x" | "MB" | "requests";
  atMost?: number;
  atLeast?: number;
  /** The raw figures behind it. */
  detail?: string;
}

/** `paths` holds what the command line gave as `--NAME PATH`: other people's programs and data, which are not kept here. */
export type Benchmark = (paths: Record<string, string | undefined>, skip: (why: string) => void) => Promise<Row[]>;

export interface Job {
  argv: string[];
  cwd?: string;
  env?: Record<string, string | undefined>;
  input?: string | Uint8Array;
  /** Runs before each repeat, untimed. */
  before?: () => unknown;
}

function once({ argv, cwd, env, input }: Job): Promise<number> {
  return new Promise((done, fail) => {
    const began = performance.now();
    const child = spawn(argv[0]!, argv.slice(1), {
      cwd,
      env: { ...CLEAN_ENV, ...env },
      stdio: ["pipe", "ignore", "pipe"],
    });
    let said = "";
    child.stderr.on("data", (chunk) => {
      said += chunk;
    });
    child.stdin.on("error", () => {}).end(input);
    child.on("error", fail);
    child.on("close", (code) =>
      code === 0 ? done(performance.now() - began) : fail(new Error(`${argv.join(" ")} exited ${code}: ${said}`)),
    );
  });
}

/** The median wall time of each whole process, in milliseconds. They take turns, so that noise falls on all alike. */
export async function race(jobs: Job[], repeats = 7): Promise<number[]> {
  const times = jobs.map((): number[] => []);
  for (let repeat = 0; repeat < repeats; repeat++) {
    for (const [index, job] of jobs.entries()) {
      await job.before?.();
      times[index]!.push(await once(job));
    }
  }
  return times.map((list) => list.sort((a, b) => a - b)[list.length >> 1]!);
}

/** The peak resident memory of a Node process, in MB. */
export async function peakMemory(job: Job): Promise<number> {
  const file = join(mkdtempSync(join(tmpdir(), "usher-peak-")), "kb");
  const probe = `import{writeFileSync as w}from"node:fs";process.on("exit",()=>w(${JSON.stringify(file)},""+process.resourceUsage().maxRSS))`;
  const [node, ...rest] = job.argv;
  await job.before?.();
  await once({ ...job, argv: [node!, "--import", `data:text/javascript,${encodeURIComponent(probe)}`, ...rest] });
  return Number(readFileSync(file, "utf8")) / 1024;
}

export const ms = (time: number) => `${Math.round(time)} ms`;
