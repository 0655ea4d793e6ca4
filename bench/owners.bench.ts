import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { CLI } from "../test/support/cli.ts";
import { CLEAN_ENV } from "../test/support/environment.ts";
import { folderWith } from "../test/support/repository.ts";
import { type Benchmark, type Job, ms, peakMemory, type Row, race } from "./measure.ts";

interface Corpus {
  rules: string;
  paths: string[];
}

const COPIES = 10;
const range = (length: number) => Array.from({ length }, (_, index) => index);

/** Folders, wildcards below a folder, and wildcards at any depth, which every path has to be tried against. */
function generatedRules(count: number, first = 0): string {
  const shapes = [
    (n: number) => `/modules/part-${n}/`,
    (n: number) => `/modules/part-${n}/src/**/*Test.java`,
    (n: number) => `**/feature${n}/`,
    (n: number) => `**/*Kind${n}*.java`,
  ];
  return range(count)
    .map((index) => `${shapes[index % 4]!(first + (index >> 2))} @acme/team-${index % 40}\n`)
    .join("");
}

function generated(): Corpus {
  const path = (n: number) =>
    `modules/part-${n % 150}/src/main/java/com/example/shop/feature${n % 290}/OrderKind${n % 997}Handler${n % 3 ? "" : "Test"}.java`;
  return { rules: `* @acme/all\n${generatedRules(313)}`, paths: range(11_620).map(path).sort() };
}

function corpusIn(folder: string): Corpus {
  const paths = gunzipSync(readFileSync(join(folder, "paths.txt.gz"))).toString();
  return { rules: readFileSync(join(folder, "CODEOWNERS"), "utf8"), paths: paths.split("\n").filter(Boolean) };
}

const ECHO = `for await (const path of require("node:readline").createInterface({ input: process.stdin }))
  console.log(JSON.stringify({ path, required: [{ anyOf: ["@acme/team"], approvals: 1 }], optional: [] }));`;

/** Both programs must have answered alike, or their times say nothing. */
function checkAgreement(ours: Job, theirs: Job): void {
  const lines = ({ argv: [program, ...args], cwd, input }: Job) =>
    execFileSync(program!, args, { cwd, input, env: CLEAN_ENV, maxBuffer: 1 << 30, encoding: "utf8" })
      .trimEnd()
      .split("\n");
  const expected = lines(theirs);
  const answers = lines(ours).map((line) => JSON.parse(line));
  const differs = expected.find((line, index) => {
    const { path, required } = answers[index];
    const owners = new Set(line.slice(path.length).trim().split(" "));
    return [...owners].join() !== (required[0]?.anyOf.join() ?? "(unowned)");
  });
  if (differs || expected.length !== answers.length) throw new Error(`The two programs disagree: ${differs}`);
}

const benchmark: Benchmark = async (given, skip) => {
  if (!given.corpus) skip("no --corpus DIR, so the rules and paths are generated");
  const { rules, paths } = given.corpus ? corpusIn(given.corpus) : generated();
  const all = range(COPIES).flatMap((copy) => paths.map((path) => path.replace(/[^/]*$/, (name) => `${copy}${name}`)));
  const input = `${all.join("\n")}\n`;
  const size = `${all.length.toLocaleString("en")} paths`;

  const node = process.execPath;
  const usher = (CODEOWNERS: string): Job => ({
    argv: [node, CLI, "owners", "--json", "--stdin"],
    cwd: folderWith({ CODEOWNERS }),
    input,
  });
  const ours = usher(rules);
  const echo = { argv: [node, "-e", `(async () => { ${ECHO} })()`], input };
  const count = rules.split("\n").filter((line) => /^\s*[^#\s]/.test(line)).length;
  // These name other folders and files, so that the answers stay the same and only the number of rules differs.
  const others = generatedRules(9 * count, 1000);
  const [time, echoTime, grown] = await race([ours, echo, usher(others + rules)], 5);
  const ratio = (name: string, a: number, b: number) =>
    ({ name, value: a / b, unit: "x", detail: `${ms(a)} / ${ms(b)}` }) as const;
  const rows: Row[] = [
    { ...ratio(`usher owners / a script that echoes, ${size}`, time!, echoTime!), atMost: 1.25 },
    { ...ratio(`usher owners with ${10 * count} rules / with ${count}`, grown!, time!), atMost: 1.5 },
    { name: `usher owners, peak memory, ${size}`, value: await peakMemory(ours), unit: "MB", atMost: 200 },
  ];
  if (!given.codeowners) {
    skip("no --codeowners PATH, the binary of hmarr/codeowners");
    return rows;
  }

  // It takes paths only as arguments, so xargs starts it once for each megabyte.
  const peer = { argv: ["xargs", "-0", "-s", "1000000", given.codeowners, "-f", "CODEOWNERS", "--"], cwd: ours.cwd };
  const sample = all.filter((_, index) => index % COPIES === 0);
  checkAgreement({ ...ours, input: sample.join("\n") }, { ...peer, input: sample.join("\0") });
  const [theirs, again] = await race([{ ...peer, input: all.join("\0") }, ours], 3);
  return [...rows, { ...ratio(`hmarr/codeowners / usher owners, ${size}`, theirs!, again!), atLeast: 8 }];
};
export default benchmark;
