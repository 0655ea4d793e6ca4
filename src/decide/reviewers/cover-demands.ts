import { formatOrigin } from "../../model/finding.ts";
import { distinctNames, includesName, isStandIn, keyOf, STAND_IN } from "../../model/names.ts";
import { listed } from "../../render/words.ts";
import type { Demand } from "../demands.ts";
import { cannotWrite, isGroup, standsFor } from "../people.ts";
import type { Panel } from "./panel.ts";
import { optionsFor } from "./pools.ts";

/** How many more must be asked before this demand can be met. A team whose request is open can supply them all. */
function shortOf(demand: Demand, asked: readonly string[], { facts, answeredTeams }: Panel): number {
  const isWaiting = (name: string): boolean => isGroup(facts, name) && !includesName(answeredTeams, name);
  if (asked.some((name) => isWaiting(name) && includesName(demand.from, name))) return 0;
  const able = asked.filter(
    (name) => !isGroup(facts, name) && !cannotWrite(facts, name) && standsFor(facts, demand.from, name),
  );
  return Math.max(demand.approvals - able.length, 0);
}

function optionsOf({ from }: Demand, { policy, facts, answeredTeams }: Panel): string[] {
  const names = from.map((name) => (name === STAND_IN.anyone ? STAND_IN.experts : name));
  const answered = names.filter((name) => includesName(answeredTeams, name));
  return distinctNames([
    ...optionsFor(names, undefined, policy, facts),
    ...optionsFor(answered, "members", policy, facts),
  ]);
}

function ownership(demands: readonly Demand[]): string {
  const sources = demands.flatMap((demand) => demand.sources);
  const paths = [...new Set(sources.flatMap(({ rule, paths }) => (rule.paths ? paths : [])))];
  const rules = listed([...new Set(sources.map(({ rule }) => formatOrigin(rule.origin)))], 2);
  return paths.length > 0 ? `owns ${listed(paths, 2)} (${rules})` : `must approve (${rules})`;
}

/** Those who are free, or else the busy ones: a required owner is asked even so. */
function askable(demand: Demand, panel: Panel): string[] {
  const { free, barred } = panel.sift(optionsOf(demand, panel), {});
  return free.length > 0 ? free : barred.filter(({ kind }) => kind === "busy").map(({ name }) => name);
}

/** A demand for which more must be asked, and those who can be. */
interface Gap {
  readonly demand: Demand;
  readonly short: number;
  readonly names: readonly string[];
}

function gapOf(demand: Demand, asked: readonly string[], panel: Panel): Gap[] {
  const short = shortOf(demand, asked, panel);
  const names = short > 0 ? askable(demand, panel) : [];
  return names.length > 0 ? [{ demand, short, names }] : [];
}

const helps = (name: string, demand: Demand, panel: Panel): boolean =>
  shortOf(demand, [name], panel) < demand.approvals;

/** The names that serve the most gaps. Those for whom there is no choice go first, as they may leave nothing for others. */
function widestOf(gaps: readonly Gap[]): { widest: string[]; served(name: string): Demand[] } {
  const reach = new Map<string, Demand[]>();
  for (const { demand, names } of gaps) {
    for (const key of names.map(keyOf)) reach.get(key)?.push(demand) ?? reach.set(key, [demand]);
  }
  const served = (name: string): Demand[] => reach.get(keyOf(name)) ?? [];
  const forced = gaps.filter(({ short, names }) => names.length <= short);
  const choice = distinctNames((forced.length > 0 ? forced : gaps).flatMap(({ names }) => names));
  const most = choice.reduce((best, name) => Math.max(best, served(name).length), 0);
  return { widest: choice.filter((name) => served(name).length === most), served };
}

/** Greedy set cover: the name that serves the most open demands, and the best ranked among equals. */
function coverGreedily(demands: readonly Demand[], panel: Panel): void {
  const before = panel.everyone;
  let gaps = demands.flatMap((demand) => gapOf(demand, before, panel));
  for (;;) {
    const { widest, served } = widestOf(gaps);
    const strategy = served(widest[0] ?? "")[0]?.strategy;
    const [name] = panel.ranker.order(widest, strategy);
    if (name === undefined) return;
    const why = widest.length > 1 && !isGroup(panel.facts, name) ? panel.ranker.reasons(name, strategy) : [];
    if (!panel.add(name, [ownership(served(name)), ...why])) return;
    // A wrong base branch opens hundreds, so only those that this pick touches are worked out again.
    const asked = panel.everyone;
    gaps = gaps.flatMap((gap) =>
      includesName(gap.names, name) || helps(name, gap.demand, panel) ? gapOf(gap.demand, asked, panel) : gap,
    );
  }
}

function coverWithFewest(demands: readonly Demand[], panel: Panel): void {
  const earlier = panel.picks.length;
  coverGreedily(demands, panel);
  // Later picks may between them serve all that an earlier one did.
  for (const name of panel.picked.slice(earlier)) {
    const others = panel.everyone.filter((other) => other !== name);
    const needed = demands.some((demand) => helps(name, demand, panel) && shortOf(demand, others, panel) > 0);
    if (!needed) panel.drop(name);
  }
}

export function coverDemands(unmet: readonly Demand[], panel: Panel): void {
  const demands = unmet.filter(({ ask }) => ask !== "nobody");
  for (const demand of demands) {
    // `$anyone` names nobody, so there is no "all" of it unless the rule itself says so.
    const ask = demand.ask ?? (demand.from.some(isStandIn) ? "fewest" : panel.policy.reviewers.ask);
    if (ask !== "all" || shortOf(demand, panel.seated, panel) === 0) continue;
    for (const name of panel.sift(optionsOf(demand, panel), { evenIfBusy: true }).free)
      panel.add(name, [ownership([demand])]);
  }
  coverWithFewest(demands, panel);

  for (const demand of demands) {
    const named = demand.from.filter((name) => !isStandIn(name));
    const { barred } = panel.sift(optionsFor(named, undefined, panel.policy, panel.facts), {});
    panel.leaveOut(barred.filter(({ name }) => includesName(named, name)));
    const short = shortOf(demand, panel.everyone, panel);
    if (short > 0 && !panel.full) panel.fallShort(short, `out of ${listed(demand.from, 3)}`, barred);
  }
}

/** Where the least number of approvals is more than the owners bring, further owners make it up. */
export function coverMinimum(demands: readonly Demand[], panel: Panel): void {
  const { minApprovals } = panel.policy.gate;
  const owners = distinctNames(demands.flatMap((demand) => optionsOf(demand, panel)));
  for (const name of panel.ranker.order(panel.sift(owners, {}).free)) {
    if (
      panel.everyone.length >= minApprovals ||
      !panel.add(name, [`is an owner, and ${minApprovals} approvals are needed`])
    )
      return;
  }
}
