import { type FakeGitHub, startGitHub } from "../test/fakes/github/index.ts";
import { CLI, usher } from "../test/support/cli.ts";
import { scratchFolder } from "../test/support/environment.ts";
import { type Benchmark, ms, peakMemory, type Row } from "./measure.ts";

/** Everything that is read from the API. Without `NO_CLONE` each pull request's risk is assessed as well. */
const POLICY = "turn: true\nlabels: { fromIssues: true }\nmerge: { method: squash }\n";
const NO_CLONE = "reviewers: { count: 1, history: false }\ncomment: { summary: false }\n";
const OWNERS = ["ana", "bo", "di", "ed"];

/** Pull requests of one kind for each owner, by 200 authors. usher serves the first of each kind, and the rest get the same. */
async function settledRepository(count: number, policy: string): Promise<FakeGitHub> {
  const hub = await startGitHub({
    people: Object.fromEntries(OWNERS.map((login) => [login, {}])),
    history: OWNERS.map((author) => ({ author, files: { [`${author}/index.js`]: "export {};\n" } })),
    files: { CODEOWNERS: OWNERS.map((login) => `/${login}/ @${login}\n`).join(""), ".github/usher.yml": policy },
  });
  hub.env.USHER_CACHE_DIR = scratchFolder();
  const issues = Array.from({ length: 20 }, () => hub.openIssue({ labels: ["bug"] }));
  const numbers = hub.openPulls(count, (index) => ({
    author: `author${index % 200}`,
    body: `Fixes #${issues[index % issues.length]}. ${"Some words about the change. ".repeat(30)}`,
    files: Object.fromEntries(
      ["a", "b", "c"].map((name) => [
        `${OWNERS[index % OWNERS.length]}/${name}.js`,
        `export const value = ${index};\n`,
      ]),
    ),
  }));
  for (const [index, number] of numbers.entries()) {
    if (index < OWNERS.length) {
      await usher(["run", String(number)], { env: hub.env });
      continue;
    }
    const { requested, assignees, labels, comments, status } = hub.state(numbers[index % OWNERS.length]!);
    for (const name of requested) hub.request(number, name, { by: hub.self });
    for (const login of assignees) hub.assign(number, login, { by: hub.self });
    for (const label of labels) hub.label(number, label, { by: hub.self });
    for (const { author, body } of comments) hub.comment(number, author, body);
    hub.setStatus(hub.pull(number).head, { context: "usher", ...status! });
  }
  return hub;
}

async function quietSweep(count: number, policy: string) {
  const hub = await settledRepository(count, policy);
  hub.server.clear();
  const began = performance.now();
  const memory = await peakMemory({ argv: [process.execPath, CLI, "run", "--all"], env: hub.env });
  const time = performance.now() - began;
  await hub.stop();
  const { requests, writes } = hub.server;
  if (writes.length > 0)
    throw new Error(`The sweep made ${writes.length} writes, such as ${writes[0]!.path} ${writes[0]!.body}.`);
  const fetches = requests.filter(({ git }) => git).length;
  return { memory, time, requests: requests.length - fetches, fetches };
}

const benchmark: Benchmark = async (): Promise<Row[]> => {
  const small = await quietSweep(1000, POLICY + NO_CLONE);
  const large = await quietSweep(10_000, POLICY + NO_CLONE);
  const risky = await quietSweep(1000, POLICY);
  return [
    { name: "sweep of 1,000 with nothing to change", value: small.requests, unit: "requests", atMost: 100 },
    { name: "  peak memory", value: small.memory, unit: "MB", atMost: 300 },
    {
      name: "10,000 / 1,000, requests",
      value: large.requests / small.requests,
      unit: "x",
      atMost: 10.5,
      detail: `${large.requests} / ${small.requests}`,
    },
    {
      name: "10,000 / 1,000, time",
      value: large.time / small.time,
      unit: "x",
      atMost: 12,
      detail: `${ms(large.time)} / ${ms(small.time)}`,
    },
    { name: "  peak memory at 10,000", value: large.memory, unit: "MB" },
    {
      name: "sweep of 1,000 that also assesses risk",
      value: risky.requests,
      unit: "requests",
      atMost: 100,
      detail: `and ${risky.fetches} by git, ${ms(risky.time)}`,
    },
    { name: "  peak memory", value: risky.memory, unit: "MB", atMost: 300 },
  ];
};
export default benchmark;
