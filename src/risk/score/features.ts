import type { ChangedFile } from "../../model/change.ts";
import type { History } from "../../model/history.ts";
import { DAY } from "../../model/history.ts";
import { areasOfPath } from "../places/areas.ts";
import { controlOf } from "../places/controls.ts";
import type { Role } from "../places/roles.ts";

/** A changed file, less those that are documentation or shown harmless. */
export interface Work {
  readonly file: ChangedFile;
  readonly role: Role;
  readonly generated: boolean;
}

export interface Setting {
  readonly history: History | undefined;
  readonly author: readonly string[];
  /** In seconds since 1970. */
  readonly now: number;
}

export type Features = Record<"size" | "spread" | "delicate" | "fixed" | "reverted" | "again" | "unfamiliar", number>;

const HALF_LIFE_DAYS = { fixed: 90, reverted: 180, again: 14 };

function weighedLines({ file, role, generated }: Work): number {
  if (generated) return 0;
  return role === "test" ? file.additions / 4 : file.additions + file.deletions / 2;
}

function isDelicate({ file: { path }, role }: Work): boolean {
  if (role === "test") return false;
  return role === "migration" || (controlOf(path) ?? areasOfPath(path)[0]?.area)?.tier === "medium-high";
}

function pastOf(
  work: readonly Work[],
  { history, author, now }: Setting,
): Pick<Features, "fixed" | "reverted" | "again" | "unfamiliar"> {
  const paths = new Set(work.map(({ file }) => file.previousPath ?? file.path));
  const selves = new Set(author.flatMap((label) => history?.who(label) ?? []));
  const [touched, own] = [new Set<string>(), new Set<string>()];
  let [fixed, reverted, again] = [0, 0, 0];
  for (const commit of history?.commits ?? []) {
    const shared = commit.files.filter((path) => paths.has(path));
    if (shared.length === 0) continue;
    for (const path of shared) (commit.author && selves.has(commit.author) ? own : touched).add(path);
    // A commit across many files says little about each.
    const share = shared.length / commit.files.length;
    const faded = (halfLife: number): number => share * 2 ** (-Math.max(0, now - commit.time) / DAY / halfLife);
    if (commit.fix) fixed += faded(HALF_LIFE_DAYS.fixed);
    if (commit.revert) reverted += faded(HALF_LIFE_DAYS.reverted);
    if (commit.revert) again = Math.max(again, faded(HALF_LIFE_DAYS.again));
  }
  const unfamiliar = [...touched].filter((path) => !own.has(path)).length;
  return { fixed: Math.log1p(fixed), reverted: Math.log1p(reverted), again, unfamiliar: Math.log1p(unfamiliar) };
}

/** None of these can fall when a file joins the change. */
export function featuresOf(work: readonly Work[], setting: Setting): Features {
  return {
    size: Math.log1p(work.reduce((sum, item) => sum + weighedLines(item), 0)),
    spread: Math.log1p(work.length),
    delicate: Number(work.some(isDelicate)),
    ...pastOf(work, setting),
  };
}
