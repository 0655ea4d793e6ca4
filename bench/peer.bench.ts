import { existsSync } from "node:fs";
import { join } from "node:path";
import { startGitHub } from "../test/fakes/github/index.ts";
import { CLI } from "../test/support/cli.ts";
import { folderWith } from "../test/support/repository.ts";
import { type Benchmark, ms, type Row, race } from "./measure.ts";

const LATENCY_MS = 100;
const CONFIG = ".github/auto_request_review.yml";
const RULES = "reviewers:\n  groups:\n    web: [ana, bo]\nfiles:\n  'src/**/*.js': [web]\n  'docs/**': [di]\n";

async function compare(peer: string, count: number, atMost: number): Promise<Row> {
  const hub = await startGitHub({
    files: { [CONFIG]: RULES },
    people: { ana: {}, bo: {}, di: {} },
    tokenKind: "job",
    latency: LATENCY_MS,
  });
  const files = Object.fromEntries(
    Array.from({ length: count }, (_, index) => [`src/part-${index % 20}/${index}.js`, `// ${index}\n`]),
  );
  const number = hub.openPull({ files });
  const { title, author } = hub.pull(number);
  const event = folderWith({
    "event.json": JSON.stringify({ pull_request: { number, title, draft: false, user: { login: author } } }),
  });
  const env = {
    ...hub.env,
    GITHUB_EVENT_PATH: join(event, "event.json"),
    GITHUB_REF: "refs/heads/main",
    INPUT_TOKEN: hub.token,
    INPUT_CONFIG: CONFIG,
  };
  const restore = hub.snapshot();

  const trips: number[] = [];
  let running: number | undefined;
  const finish = () => {
    if (running === undefined) return;
    if (hub.state(number).requested.join() !== "ana,bo") throw new Error("A run did not ask ana and bo.");
    trips[running] = hub.server.roundTrips;
  };
  const jobs = [[CLI, "run"], [peer]].map((args, index) => ({
    argv: [process.execPath, ...args],
    env,
    before() {
      finish();
      running = index;
      restore();
      hub.server.clear();
    },
  }));
  // The fake compiles its checks during the first runs.
  await race(jobs, 1);
  const [ours, theirs] = await race(jobs, 11);
  finish();
  await hub.stop();
  const detail = `${ms(ours!)} / ${ms(theirs!)}, ${trips.join(" / ")} round trips`;
  return {
    name: `usher / auto-request-review, ${count} files`,
    value: ours! / theirs!,
    unit: "x",
    atMost,
    detail,
  };
}

const benchmark: Benchmark = async ({ "auto-request-review": peer }, skip) => {
  if (!peer || !existsSync(peer)) {
    skip("give --auto-request-review PATH, the dist/index.js of that action");
    return [];
  }
  return [await compare(peer, 10, 1), await compare(peer, 500, 0.7)];
};
export default benchmark;
