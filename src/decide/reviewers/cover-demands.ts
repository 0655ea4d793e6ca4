import { formatOrigin } from "../../model/finding.ts";
import { distinctNames, includesName, isStandIn, STAND_IN } from "../../model/names.ts";
import { listed } from "../../render/words.ts";
import type { Demand } from "../demands.ts";
import { cannotWrite, isGroup, standsFor } from "../people.ts";
import type { Panel } from "./panel.ts";
import { optionsFor } from "./pools.ts";

/** How many more must be asked before this demand can be met. A team that is asked can supply them all. */
function shortOf(demand: Demand, asked: readonly string[], { facts }: Panel): number {
  if (asked.some((name) => isGroup(facts, name) && includesName(demand.from, name))) return 0;
  const able = asked.filter(
    (name) => !isGroup(facts, name) && !cannotWrite(facts, name) && standsFor(facts, demand.from, name),
  );
  return Math.max(demand.approvals - able.length, 0);
}

function optionsOf({ from }: Demand, { policy, facts }: Panel): string[] {
  return optionsFor(
    from.map((name) => (name === STAND_IN.anyone ? STAND_IN.experts : name)),
    undefined,
    policy,
    facts,
  );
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

/** Greedy set cover: the name that serves the most open demands, and the best ranked among equals. */
function coverGreedily(demands: readonly Demand[], panel: Panel): void {
  for (;;) {
    const open = demands
      .filter((demand) => shortOf(demand, panel.everyone, panel) > 0)
      .map((demand) => ({ demand, names: askable(demand, panel) }));
    const served = (name: string): Demand[] =>
      open.filter(({ names }) => includesName(names, name)).map(({ demand }) => demand);
    // Those for whom there is no choice go first, as they may leave nothing for the others.
    const forced = open.filter(
      ({ demand, names }) => names.length > 0 && names.length <= shortOf(demand, panel.everyone, panel),
    );
    const reach = distinctNames((forced.length > 0 ? forced : open).flatMap(({ names }) => names)).map((name) => ({
      name,
      demands: served(name),
    }));
    const most = reach.reduce((best, { demands }) => Math.max(best, demands.length), 0);
    const widest = reach.filter(({ demands }) => demands.length === most);
    const strategy = widest[0]?.demands[0]?.strategy;
    const [name] = panel.ranker.order(
      widest.map(({ name }) => name),
      strategy,
    );
    if (name === undefined) return;
    const why = widest.length > 1 && !isGroup(panel.facts, name) ? panel.ranker.reasons(name, strategy) : [];
    if (!panel.add(name, [ownership(served(name)), ...why])) return;
  }
}

function coverWithFewest(demands: readonly Demand[], panel: Panel): void {
  const earlier = panel.picks.length;
  coverGreedily(demands, panel);
  // Later picks may between them serve all that an earlier one did.
  for (const name of panel.picked.slice(earlier)) {
    const all = panel.everyone;
    const others = all.filter((other) => other !== name);
    if (demands.every((demand) => shortOf(demand, others, panel) === shortOf(demand, all, panel))) panel.drop(name);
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
