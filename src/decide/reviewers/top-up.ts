import type { Expert } from "../../model/history.ts";
import { includesName, sameName } from "../../model/names.ts";
import { tierAtLeast } from "../../model/risk.ts";
import { listed } from "../../render/words.ts";
import { askableExperts } from "./knowledge.ts";
import type { Panel } from "./panel.ts";

/** Strategies that do not go by expertise still choose among people who know the code. */
const SHORTLIST = 5;

function wantedCount({ policy, facts }: Panel): number {
  const { count, max } = policy.reviewers;
  if (count === 0) return 0;
  const weighty = facts.size === "large" || (facts.risk !== undefined && tierAtLeast(facts.risk.tier, "medium"));
  return Math.max(count === "auto" ? Math.min(weighty ? 2 : 1, max) : count, policy.gate.minApprovals);
}

/** Makes up the number of reviewers from those who know the code, so that each touched area has someone. */
export function topUp(panel: Panel): void {
  const { policy, facts, ranker } = panel;
  const wanted = wantedCount(panel);
  if (wanted === 0) return;
  const experts = askableExperts(policy, facts);
  const expertOf = (name: string): Expert | undefined => experts.find(({ id }) => sameName(id, name));

  while (panel.counted.length < Math.max(wanted, policy.reviewers.max)) {
    const { free, barred } = panel.sift(
      experts.map(({ id }) => id),
      {},
    );
    const byExpertise = ranker.strategy === "hybrid" || ranker.strategy === "expertise-first";
    const ranked = ranker.order(byExpertise ? free : free.slice(0, SHORTLIST));
    const covered = new Set(panel.counted.flatMap((name) => expertOf(name)?.areas ?? []));
    const newAreas = (name: string): string[] => expertOf(name)?.areas.filter((area) => !covered.has(area)) ?? [];
    const widening =
      panel.counted.length > 0 ? ranked.slice(0, SHORTLIST).find((name) => newAreas(name).length > 0) : undefined;

    const short = wanted - panel.counted.length;
    // Beyond the number, someone is added only beside our own picks: what people chose, or did earlier, stands.
    const ownChoice = panel.counted.every((name) => includesName(panel.picked, name) && expertOf(name));
    const name =
      short > 0 ? (widening ?? ranked[0]) : ownChoice && policy.reviewers.count === "auto" ? widening : undefined;
    if (name === undefined) {
      if (short > 0)
        panel.fallShort(
          short,
          experts.length > 0 ? "from history" : "(history shows nobody else who knows this code)",
          barred,
        );
      return;
    }
    const area = name === widening ? [`knows ${listed(newAreas(name), 2)}, which the others do not`] : [];
    if (!panel.add(name, [...area, ...ranker.reasons(name)])) return;
  }
}
