import type { Git } from "../git/git.ts";
import type { KeptCommits } from "./cache.ts";

interface Link {
  readonly id: string;
  readonly parents: readonly string[];
}

/** Enough to lead from a new tip to what the last run kept. */
const BRIDGE = 200;

async function listed(git: Git, tip: string, count: number): Promise<Link[]> {
  const lines = (await git.text(["rev-list", "--parents", `--max-count=${count}`, tip, "--"])).split("\n").slice(0, -1);
  return lines.map((line) => {
    const [id = "", ...parents] = line.split(" ");
    return { id, parents };
  });
}

/**
 * What `git rev-list` gives, newest first. Along a line of single parents there is only one order, so that part can come
 * from the cache; from the first merge on, git is asked.
 */
export async function ancestryOf(git: Git, tip: string, depth: number, kept: KeptCommits): Promise<Link[]> {
  if (git.shallow) return listed(git, tip, depth);
  const bridge = new Map(
    kept.parentsOf(tip) ? [] : (await listed(git, tip, BRIDGE)).map(({ id, parents }) => [id, parents]),
  );
  const line: Link[] = [];
  for (let id = tip; line.length < depth; ) {
    const parents = bridge.get(id) ?? kept.parentsOf(id);
    if (!parents || parents.length > 1) return [...line, ...(await listed(git, id, depth - line.length))];
    line.push({ id, parents });
    if (parents[0] === undefined) break;
    id = parents[0];
  }
  return line;
}
