// npm run bench -- [NAME...] [--NAME PATH...]   The paths are listed in docs/benchmarks.md.
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import type { Benchmark } from "./measure.ts";

const scratch = mkdtempSync(join(tmpdir(), "usher-bench-"));
process.env.TMPDIR = scratch;
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

const chosen: string[] = [];
const paths: Record<string, string> = {};
const args = process.argv.slice(2);
for (let word = args.shift(); word !== undefined; word = args.shift()) {
  if (word.startsWith("--")) paths[word.slice(2)] = resolve(process.env.INIT_CWD ?? ".", args.shift() ?? "");
  else chosen.push(word);
}

const names = readdirSync(import.meta.dirname).flatMap((file) => /^(.*)\.bench\.ts$/.exec(file)?.[1] ?? []);
const unknown = chosen.find((name) => !names.includes(name));
if (unknown) throw new Error(`There is no benchmark ${unknown}; there are ${names.join(", ")}.`);

for (const name of chosen.length > 0 ? chosen : names) {
  console.log(name);
  const benchmark: Benchmark = (await import(`./${name}.bench.ts`)).default;
  for (const { name, value, unit, atMost, atLeast, detail } of await benchmark(paths, (why) =>
    console.log(`  skipped: ${why}`),
  )) {
    const missed = value > (atMost ?? value) || value < (atLeast ?? value);
    const goal = atMost !== undefined ? `at most ${atMost}` : atLeast !== undefined ? `at least ${atLeast}` : "";
    const figure = `${value.toFixed(unit === "x" ? 2 : 0)} ${unit}`;
    console.log(
      `  ${name.padEnd(62)}${figure.padStart(14)}  ${`${goal}${missed ? " MISSED" : ""}`.padEnd(20)}${detail ?? ""}`,
    );
    if (missed) process.exitCode = 1;
  }
}
