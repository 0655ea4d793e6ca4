import { execFileSync } from "node:child_process";
import { type HistoryRequest, learnHistory } from "../../src/expertise/index.ts";
import { NO_DIRECTORY } from "../../src/forge/offline.ts";
import { Git } from "../../src/git/git.ts";
import { namedChange } from "../../src/model/change.ts";
import { CLEAN_ENV, scratchFolder } from "../support/environment.ts";

export interface Step {
  /** A login, or "Name <address>". */
  by: string;
  committer?: string;
  /** Paths to edit, or whole texts by path, where null deletes. */
  files?: string[] | Record<string, string | null>;
  move?: [string, string];
  message?: string;
  reviewers?: string[];
  /** Since the step before. */
  days?: number;
  branch?: string;
  /** The branch that this one starts from. */
  from?: string;
  merge?: string;
}

export const contact = (who: string) => (who.includes("<") ? who : `${who} <${who}@users.noreply.github.com>`);
export const times = (count: number, step: Step | ((at: number) => Step | Step[])): Step[] =>
  Array.from({ length: count }, (_, at) => (typeof step === "function" ? step(at) : step)).flat();

const data = (text: string) => `data ${Buffer.byteLength(text)}\n${text}\n`;

/** A real repository with a whole history, written by one process. */
export function pastOf(steps: Step[]) {
  const dir = scratchFolder();
  const git = (args: string[], input?: string) =>
    execFileSync("git", args, { cwd: dir, env: CLEAN_ENV, input, encoding: "utf8", stdio: "pipe" }).trim();
  let time = Date.parse("2025-01-01T00:00:00Z") / 1000;
  const stream = steps.map((step, at) => {
    const { by, committer = by, files = [], move, message = `Change ${at}`, reviewers = [], days = 1 } = step;
    time += Math.round(days * 86_400);
    const texts = Array.isArray(files)
      ? files.map((path) => [path, `${path} ${at}\n`] as const)
      : Object.entries(files);
    return [
      `commit refs/heads/${step.branch ?? "main"}\nmark :${at + 1}\n`,
      `author ${contact(by)} ${time} +0000\ncommitter ${contact(committer)} ${time} +0000\n`,
      data([`${message}\n`, ...reviewers.map((who) => `Reviewed-by: ${contact(who)}`)].join("\n")),
      step.from ? `from refs/heads/${step.from}\n` : "",
      step.merge ? `merge refs/heads/${step.merge}\n` : "",
      move ? `R ${move.join(" ")}\n` : "",
      ...texts.map(([path, text]) =>
        text === null ? `D ${path}\n` : `M 100644 inline ${JSON.stringify(path)}\n${data(text)}`,
      ),
      `\nget-mark :${at + 1}\n`,
    ].join("");
  });
  git(["init", "--quiet", "--initial-branch=main", "--template="]);
  const ids = git(["fast-import", "--quiet"], stream.join("")).split("\n");
  const now = new Date((time + 86_400) * 1000).toISOString();
  const env = { USHER_CACHE_DIR: scratchFolder() };

  async function learn(request: Partial<HistoryRequest> = {}) {
    const usual = { base: ids.at(-1)!, repository: "acme/shop", directory: NO_DIRECTORY, people: new Map(), env };
    return learnHistory({ ...usual, git: await Git.open(dir), ...request });
  }
  async function rank(
    paths: string[],
    { author = ["newcomer"], ...request }: Partial<HistoryRequest> & { author?: string[] } = {},
  ) {
    return (await learn(request)).rank({ change: namedChange(paths), author, now });
  }
  return { dir, git, ids, now, env, learn, rank };
}

export const idsOf = (experts: readonly { id: string }[]) => experts.map(({ id }) => id);
