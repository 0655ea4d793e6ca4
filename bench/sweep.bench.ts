import { type FakeGitHub, startGitHub } from "../test/fakes/github/index.ts";
import { CLI } from "../test/support/cli.ts";
import { scratchFolder } from "../test/support/environment.ts";
import { type Benchmark, ms, peakMemory, type Row } from "./measure.ts";

const POLICY = "turn: true\nlabels: { fromIssues: true }\nmerge: { method: squash }\n";
const OWNERS = ["ana", "bo", "di", "ed"];

/** Owners, the gate, history, risk, turns, linked issues and merging are all on. A third has a comment by its reviewer. */
async function busyRepository(count: number): Promise<FakeGitHub> {
  const codeowners = OWNERS.map((login) => `/${login}/ @${login}\n`).join("");
  const hub = await startGitHub({
    people: Object.fromEntries(OWNERS.map((login) => [login, {}])),
    history: OWNERS.map((author) => ({ author, files: { [`${author}/index.js`]: "export {};\n" } })),
    files: { CODEOWNERS: codeowners, ".github/usher.yml": POLICY },
  });
  const issues = Array.from({ length: 20 }, () => hub.openIssue({ labels: ["bug"] }));
  const numbers = hub.openPulls(count, (index) => ({
    author: `author${index % 200}`,
    body: `Fixes #${issues[index % 20]}. ${"Some words about the change. ".repeat(30)}`,
    files: Object.fromEntries(
      [0, 1, 2].map((file) => [`${OWNERS[index % 4]}/part-${file}.js`, `export const value = ${index};\n`]),
    ),
  }));
  for (const [index, number] of numbers.entries())
    if (index % 3 === 0) hub.review(number, OWNERS[index % 4]!, "commented");
  return hub;
}

async function quietSweep(count: number) {
  const hub = await busyRepository(count);
  const job = { argv: [process.execPath, CLI, "run", "--all"], env: { ...hub.env, USHER_CACHE_DIR: scratchFolder() } };
  // The first sweep does the work. The one that is measured finds nothing to change.
  await peakMemory(job);
  hub.server.clear();
  const began = performance.now();
  const memory = await peakMemory(job);
  const time = performance.now() - began;
  await hub.stop();
  if (hub.server.writes.length > 0) throw new Error(`The second sweep made ${hub.server.writes.length} writes.`);
  return { memory, time, requests: hub.server.requests.length };
}

const benchmark: Benchmark = async (): Promise<Row[]> => {
  const [small, large] = [await quietSweep(1000), await quietSweep(10_000)];
  return [
    { name: "sweep of 1,000 with nothing to change", value: small.requests, unit: "requests", atMost: 100 },
    { name: "its peak memory", value: small.memory, unit: "MB", atMost: 300 },
    {
      name: "requests, 10,000 / 1,000",
      value: large.requests / small.requests,
      unit: "x",
      atMost: 10.5,
      detail: `${large.requests} / ${small.requests}`,
    },
    {
      name: "time, 10,000 / 1,000",
      value: large.time / small.time,
      unit: "x",
      atMost: 12,
      detail: `${ms(large.time)} / ${ms(small.time)}`,
    },
    { name: "peak memory at 10,000", value: large.memory, unit: "MB" },
  ];
};
export default benchmark;
