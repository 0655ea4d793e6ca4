import { CLI } from "../test/support/cli.ts";
import { scratchFolder } from "../test/support/environment.ts";
import { type Files, TestRepository } from "../test/support/repository.ts";
import { type Benchmark, type Job, ms, peakMemory, type Row, race } from "./measure.ts";

const MODULES = 3_000;
const PAST_COMMITS = 100;

const pathOf = (n: number) => `src/part${n % 60}/module${n}.ts`;

/** About 60 lines, and it imports one other module. */
function source(n: number, { step = 1, note = "Adds up" } = {}): string {
  const other = (n + 61) % MODULES;
  const part = (k: number) =>
    `// ${k === 0 ? note : "Adds up"} the rows.\nexport function sum${n}x${k}(rows: number[]): number {\n  let total = 0;\n` +
    `  for (const row of rows) total += row * ${k === 0 ? step : k};\n  return total + sum${other}x0([]);\n}\n`;
  const parts = Array.from({ length: 8 }, (_, k) => part(k));
  return [`import { sum${other}x0 } from "../part${other % 60}/module${other}";\n`, ...parts].join("\n");
}

function modules(count: number, edit: (n: number) => Parameters<typeof source>[1], from = 0): Files {
  return Object.fromEntries(Array.from({ length: count }, (_, n) => [pathOf(from + n), source(from + n, edit(n))]));
}

const benchmark: Benchmark = async () => {
  const repository = new TestRepository(modules(MODULES, () => ({})));
  for (let n = 0; n < PAST_COMMITS; n++)
    repository.commit(
      modules(3, () => ({ step: n + 2 }), 1_000 + n),
      { author: `dev${n % 7}` },
    );
  const base = repository.git("rev-parse", "HEAD");
  const headWith = (files: Files) => {
    repository.git("checkout", "--quiet", "--detach", base);
    return repository.commit(files, { author: "cy" });
  };
  const logic = () => ({ step: 0 });
  const comments = () => ({ note: "Sums" });
  const heads = {
    ten: headWith(modules(10, logic)),
    // The dearest kind: every file is parsed, and the users of two are traced, before it can be approved.
    tenApproved: headWith(modules(10, (n) => (n < 2 ? logic() : comments()))),
    thirty: headWith(modules(30, comments)),
    threeHundred: headWith(modules(300, comments)),
    all: headWith(modules(MODULES, logic)),
  };
  repository.git("repack", "-adq");

  const cwd = repository.dir;
  const env = { USHER_CACHE_DIR: scratchFolder() };
  const plan = (head: string): Job => ({
    argv: [process.execPath, CLI, "plan", "--json", "--base", base, "--head", head],
    cwd,
    env,
  });
  const [node, diff, ten, approved] = await race(
    [
      { argv: [process.execPath, "-e", "0"] },
      { argv: ["git", "diff", base, heads.ten], cwd },
      plan(heads.ten),
      plan(heads.tenApproved),
    ],
    11,
  );
  const [thirty, threeHundred, all] = await race([heads.thirty, heads.threeHundred, heads.all].map(plan), 3);
  const ratio = (name: string, time: number, against: number, atMost: number): Row => ({
    name,
    value: time / against,
    unit: "x",
    atMost,
    detail: `${ms(time)} / ${ms(against)}`,
  });
  return [
    ratio("plan, 10 files for review / (node -e 0 + git diff)", ten!, node! + diff!, 6),
    ratio("plan, 10 files to approve / (node -e 0 + git diff)", approved!, node! + diff!, 6),
    ratio("plan, 300 files / 30 files", threeHundred!, thirty!, 10),
    ratio("plan, 3,000 files / 300 files", all!, threeHundred!, 10),
    {
      name: "plan, 300 files: peak memory",
      value: await peakMemory(plan(heads.threeHundred)),
      unit: "MB",
      atMost: 500,
    },
    { name: "plan, 3,000 files: peak memory", value: await peakMemory(plan(heads.all)), unit: "MB", atMost: 500 },
  ];
};
export default benchmark;
