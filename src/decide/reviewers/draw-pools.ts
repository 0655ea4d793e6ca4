import { formatOrigin } from "../../model/finding.ts";
import { includesName } from "../../model/names.ts";
import { listed } from "../../render/words.ts";
import { isGroup, standsFor } from "../people.ts";
import type { Panel } from "./panel.ts";
import type { Pool } from "./pools.ts";

function namedBy(name: string, { sources }: Pool): string {
  const source = sources.find(({ options }) => includesName(options, name));
  if (!source) return "is named by a rule";
  const { rule, paths } = source;
  const subject = rule.name ?? (rule.paths && listed(paths, 2));
  return `is named${subject ? ` for ${subject}` : ""} (${formatOrigin(rule.origin)})`;
}

export function drawFrom(pool: Pool, panel: Panel): void {
  const { facts, ranker } = panel;
  const { count, upTo, from, strategy, teams = panel.policy.reviewers.teams } = pool.draw;
  // A team that someone has asked whole already stands for its members.
  const inPool = panel.counted.filter(
    (name) => includesName(pool.options, name) || (isGroup(facts, name) && includesName(from, name)),
  );
  // One person out of each team, where the rule would otherwise page all its members one by one.
  const split = count === undefined && upTo === undefined && (teams === "members" || !facts.capabilities.requestTeams);
  const groups = split
    ? pool.sources.flatMap(({ rule }) => rule.request?.from ?? []).filter((name) => isGroup(facts, name))
    : [];
  const outright = pool.sources.flatMap(({ rule }) => rule.request?.from ?? []);
  const alreadyServed = (name: string): boolean => {
    const theirs = groups.filter((group) => standsFor(facts, [group], name));
    const served = (group: string): boolean =>
      panel.counted.some((other) => includesName([group], other) || standsFor(facts, [group], other));
    return theirs.length > 0 && !includesName(outright, name) && theirs.every(served);
  };

  const { free, barred } = panel.sift(pool.options, pool.draw);
  panel.withoutAccess.push(
    ...barred.filter(({ name, kind }) => kind === "access" && includesName(outright, name)).map(({ name }) => name),
  );

  let short = Math.min(
    (count ?? Number.POSITIVE_INFINITY) - inPool.length,
    (upTo ?? Number.POSITIVE_INFINITY) - panel.counted.length,
  );
  const choosing = short < free.length || groups.length > 0;
  for (const name of choosing ? ranker.order(free, strategy) : free) {
    if (short <= 0) return;
    if (alreadyServed(name)) continue;
    if (!panel.add(name, [namedBy(name, pool), ...(choosing ? ranker.reasons(name, strategy) : [])])) return;
    short -= 1;
  }
  const nobody = free.length === 0 && inPool.length === 0;
  if (short > 0 && (Number.isFinite(short) || nobody) && barred.length > 0) {
    const rules = listed([...new Set(pool.sources.map(({ rule }) => formatOrigin(rule.origin)))], 2);
    panel.fallShort(Number.isFinite(short) ? short : 1, `for ${rules}`, barred);
  }
}
