// tsx scripts/fit-ranking.ts [--leave-out N] GIT_DIR[@REVISION]...
// Writes src/expertise/weights.json from histories that carry review trailers. With --leave-out it also
// scores each of the first N with networks fitted on the others alone. docs/ranking.md lists the histories used.
import { writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { measure } from "../src/backtest/measures.ts";
import { chancesFrom } from "../src/expertise/chances.ts";
import type { Networks } from "../src/expertise/network.ts";
import { SIGNALS } from "../src/expertise/signals.ts";
import { type Examples, examplesFrom, type Guise } from "./fit-ranking/examples.ts";
import { train } from "./fit-ranking/train.ts";

function fitted(histories: readonly Examples[]): Networks {
  const inGuises = (...guises: Guise[]) =>
    histories.flatMap(({ earlier, latest }) => guises.flatMap((guise) => [...earlier[guise], ...latest[guise]]));
  return {
    reviewed: train(inGuises("reviewed", "reviewedAndSquashed"), SIGNALS.length),
    unreviewed: train(
      inGuises("unreviewed", "authorsOnly"),
      SIGNALS.findIndex((name) => name.startsWith("reviewers:")),
    ),
  };
}

function report(title: string, { name, latest }: Examples, networks: Networks): void {
  for (const [guise, examples] of Object.entries(latest)) {
    const figures = measure(
      examples.map((example) => ({ ...example, picks: chancesFrom(example, networks).map(({ person }) => person) })),
    );
    const cells = Object.entries(figures).map(([key, value]) => `${key} ${value?.toFixed(3)}`);
    console.log([title, name, guise.padEnd(19), ...cells].join("  "));
  }
}

const { values, positionals } = parseArgs({ allowPositionals: true, options: { "leave-out": { type: "string" } } });
if (positionals.length === 0) throw new Error("Name the clones to learn from: GIT_DIR[@REVISION]...");
const histories: Examples[] = [];
for (const place of positionals) histories.push(await examplesFrom(place));

const networks = fitted(histories);
writeFileSync(new URL("../src/expertise/weights.json", import.meta.url), JSON.stringify(networks, null, 2));
for (const history of histories) report("fitted", history, networks);
for (const history of histories.slice(0, Number(values["leave-out"] ?? 0))) {
  report("left out", history, fitted(histories.filter((other) => other !== history)));
}
