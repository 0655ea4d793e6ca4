import type { Archive } from "../backtest/archive.ts";
import type { Environment } from "../environment.ts";
import { readPast } from "../expertise/past.ts";
import { GitRepo } from "../git/git-repo.ts";
import { inspectPolicy } from "../policy/read-policy.ts";
import { inputsFromEnvironment } from "../policy/tools/inputs.ts";
import { counted } from "../render/words.ts";
import { MEMORY_DAYS } from "./areas.ts";
import type { Sources } from "./index.ts";
import type { Window } from "./result.ts";
import { daysBefore } from "./window.ts";

const MAX_COMMITS = 20_000;
/** A branch merged in the window can hold commits from before it. */
const MARGIN = 500;

/** Reads as much of the default branch as the window and the areas need. */
export async function readBranch(
  { git, base, kind, repository, reviews }: Omit<Archive, "forgeAsked" | "warnings">,
  window: Window,
  env: Environment,
): Promise<Pick<Sources, "branch" | "truncated" | "notes">> {
  const repo = new GitRepo(git);
  const earliest = Math.min(Date.parse(window.from), Date.parse(daysBefore(window.to, MEMORY_DAYS)));
  const [count, tree, { people }] = await Promise.all([
    git.text(["rev-list", "--count", `--max-age=${Math.floor(earliest / 1000)}`, base, "--"]).then(Number),
    repo.tree(base),
    // Only for the addresses that it ties to logins, so a fault in it need not stop a report.
    inspectPolicy({ files: repo.files(base), forge: kind, repository, inputs: inputsFromEnvironment(env) }),
  ]);
  const past = await readPast({ git, base, env, people }, Math.min(count + MARGIN, MAX_COMMITS), reviews);
  const notes = [
    count > MAX_COMMITS && `Only the last ${counted(MAX_COMMITS, "commit")} were read, so older changes are missing.`,
    git.shallow && "This clone is shallow, so history may be cut short; run `git fetch --unshallow`.",
  ].filter((note) => note !== false);
  return { branch: { past, paths: tree.paths }, truncated: notes.length > 0, notes };
}
