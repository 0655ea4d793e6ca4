// Fits the weights of src/risk/score, and measures them on each repository with that repository left out.
//   npx tsx scripts/fit-risk.ts CLONE CLONE...
// Files are not parsed here, so an edit that usher would show to be harmless counts as code.
import { isGenerated } from "../src/risk/places/generated.ts";
import { roleOf } from "../src/risk/places/roles.ts";
import { type Features, featuresOf } from "../src/risk/score/features.ts";
import { drawSamples, type Sample } from "./fit-risk-samples.ts";

const SAMPLES = 500;
/** A repository counts by its regretted commits, up to this many, so that none decides alone. */
const MOST_SAY = 150;
const RIDGE = 2;
/** These overlap with the others, and fitting them does no better on a repository left out. They only break ties. */
const HELD: Partial<Features> = { fixed: 0.05, unfamiliar: 0.05 };
const USUAL_RATE = 0.1;
const ROUNDS = 150;

interface Row {
  readonly regretted: boolean;
  readonly features: Features;
  readonly churn: number;
  readonly codeChurn: number;
}

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);
const dot = (weights: readonly number[], row: Row): number =>
  sum(Object.values(row.features).map((value, at) => value * (weights[at] ?? 0)));

function rowOf({ files, regretted, history, author, time }: Sample): Row {
  const all = files.map((file) => ({
    file,
    role: roleOf(file.path),
    generated: isGenerated(file.path, { paths: [], generated: [] }),
  }));
  const work = all.filter(({ role }) => role !== "docs");
  const churn = (items: typeof all): number => sum(items.map(({ file }) => file.additions + file.deletions));
  const features = featuresOf(work, { history: history(), author: [author], now: time });
  return { regretted, features, churn: churn(all), codeChurn: churn(work.filter(({ role }) => role !== "test")) };
}

function auc(rows: readonly Row[], score: (row: Row) => number): number {
  const [bad = [], good = []] = [true, false].map((regretted) =>
    rows.filter((row) => row.regretted === regretted).map(score),
  );
  return sum(bad.map((b) => sum(good.map((g) => (Math.sign(b - g) + 1) / 2)))) / bad.length / good.length;
}

/** Newton steps on one coefficient at a time, with an intercept for each repository and both classes weighted alike. */
function regress(repositories: readonly (readonly Row[])[]): { weights: number[]; intercept: number } {
  const points = repositories.flatMap((rows, home) => {
    const bad = rows.filter((row) => row.regretted).length;
    return rows.map(({ regretted, features }) => ({
      x: [...repositories.map((_, at) => Number(at === home)), ...Object.values(features)],
      y: Number(regretted),
      say: Math.min(bad, MOST_SAY) / (regretted ? bad : rows.length - bad),
      odds: 0,
    }));
  });
  const held = Object.keys(repositories[0]?.[0]?.features ?? {}).map((name) => HELD[name as keyof Features]);
  const coefficients = points[0]?.x.map(() => 0) ?? [];
  for (let round = 0; round < ROUNDS; round++) {
    for (const [at, old] of coefficients.entries()) {
      const isWeight = at >= repositories.length;
      let [slope, curve] = [RIDGE * old, RIDGE];
      for (const { x, y, say, odds } of points) {
        const [value = 0, p] = [x[at], 1 / (1 + Math.exp(-odds))];
        slope += say * (p - y) * value;
        curve += say * p * (1 - p) * value * value;
      }
      const next = held[at - repositories.length] ?? Math.max(old - slope / curve, isWeight ? 0 : -Infinity);
      for (const point of points) point.odds += (next - old) * (point.x[at] ?? 0);
      coefficients[at] = next;
    }
  }
  const even = sum(coefficients.slice(0, repositories.length)) / repositories.length;
  return {
    weights: coefficients.slice(repositories.length),
    intercept: even + Math.log(USUAL_RATE / (1 - USUAL_RATE)),
  };
}

const folders = process.argv.slice(2);
if (folders.length < 2) throw new Error("Name at least two clones: npx tsx scripts/fit-risk.ts CLONE CLONE...");
const repositories: Row[][] = [];
for (const folder of folders) repositories.push((await drawSamples(folder, SAMPLES)).map(rowOf));

console.table(
  repositories.map((rows, at) => {
    const { weights } = regress(repositories.filter((other) => other !== rows));
    const measure = (score: (row: Row) => number): string => auc(rows, score).toFixed(3);
    return {
      clone: folders[at],
      regretted: rows.filter((row) => row.regretted).length,
      churn: measure((row) => row.churn),
      "code churn": measure((row) => row.codeChurn),
      "score, left out": measure((row) => dot(weights, row)),
    };
  }),
);
const { weights, intercept } = regress(repositories);
const names = Object.keys(repositories[0]?.[0]?.features ?? {});
console.log(
  names.map((name, at) => `${name}: ${weights[at]?.toFixed(2)}`).join(", "),
  `\nintercept: ${intercept.toFixed(2)}`,
);
