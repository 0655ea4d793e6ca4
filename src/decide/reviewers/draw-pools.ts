import { formatOrigin } from "../../model/finding.ts";
import { includesName, type Name } from "../../model/names.ts";
import { listed } from "../../render/words.ts";
import { isGroup, standsFor } from "../people.ts";
import type { Panel } from "./panel.ts";
import { originsOf, type Pool, stillWanted } from "./pools.ts";

function namedBy(name: string, { sources }: Pool): string {
  const source = sources.find(({ options }) => includesName(options, name));
  if (!source) return "is named by a rule";
  const { rule, paths } = source;
  const subject = rule.name ?? (rule.paths && listed(paths, 2));
  return `is named${subject ? ` for ${subject}` : ""} (${formatOrigin(rule.origin)})`;
}

/** Where a rule with no number would page a team's members one by one, one person out of each team is enough. */
function teamIsServed(
  name: string,
  { draw }: Pool,
  written: readonly Name[],
  { facts, policy, counted }: Panel,
): boolean {
  const { count, upTo, teams = policy.reviewers.teams } = draw;
  const split = (count ?? upTo) === undefined && (teams === "members" || !facts.capabilities.requestTeams);
  if (!split || includesName(written, name)) return false;
  const theirs = written.filter((team) => isGroup(facts, team) && standsFor(facts, [team], name));
  const served = (team: Name): boolean =>
    counted.some((other) => includesName([team], other) || standsFor(facts, [team], other));
  return theirs.length > 0 && theirs.every(served);
}

export function drawFrom(pool: Pool, panel: Panel): void {
  const { facts, ranker } = panel;
  const { strategy } = pool.draw;
  const written = pool.sources.flatMap(({ rule }) => rule.request?.from ?? []);
  const { free, barred } = panel.sift(pool.options, pool.draw);
  panel.leaveOut(barred.filter(({ name }) => includesName(written, name)));
  if (pool.options.length === 0 && includesName(written, facts.subject.author)) {
    panel.notes.push(`Nobody is asked for ${originsOf(pool)}: it names only the author.`);
  }

  // A team that someone has asked whole already stands for its members.
  const inPool = (name: string): boolean => includesName(pool.options, name) || includesName(written, name);
  let short = stillWanted(pool, facts.force ? [] : panel.seatedFor(pool.draw), panel.picked, inPool);
  const choosing = short < free.length || free.some((name) => !includesName(written, name));
  for (const name of choosing ? ranker.order(free, strategy) : free) {
    if (short === 0) return;
    if (teamIsServed(name, pool, written, panel)) continue;
    if (!panel.add(name, [namedBy(name, pool), ...(choosing ? ranker.reasons(name, strategy) : [])])) return;
    short -= 1;
  }
  const lacking = Number.isFinite(short) ? short : Number(!panel.counted.some(inPool));
  if (lacking > 0 && barred.length > 0) panel.fallShort(lacking, `for ${originsOf(pool)}`, barred);
}
