import { claimOf, type Network, type Networks, softmax } from "./network.ts";
import type { Person } from "./people.ts";
import { stillAround } from "./presence.ts";
import { SIGNALS, type Signals, signalsOf } from "./signals.ts";
import { slotOf, type Tally, tally } from "./tally.ts";
import type { View } from "./view.ts";
import fitted from "./weights.json" with { type: "json" };

/** How likely someone is to be the one who reviews. */
export interface Chance {
  readonly person: Person;
  readonly chance: number;
  readonly gone: boolean;
}

/** All that the networks are told about one change. */
export interface Evidence {
  readonly signals: readonly Signals[];
  /** From 0 to 1: how far there are enough recorded reviews to go by. */
  readonly reviewed: number;
  readonly around: ReadonlySet<Person>;
}

const ENOUGH_REVIEWS = 10;
/** Always naming the likeliest would heap more on the busiest than they really carry. This evens out close calls. */
const SPREAD = 0.55;
const GONE = 0.01;
const REVIEW_SHARE = SIGNALS.indexOf("reviewers: share, any 180d");

function reviewedIn({ sums }: Tally): number {
  const [reviews = 0, changes = 0] = [sums[slotOf("reviewers", "any 180d")], sums[slotOf("writers", "any 180d")]];
  return reviews > 0 ? Math.min(1, reviews / Math.min(ENOUGH_REVIEWS, changes / 3)) : 0;
}

export function evidenceIn(view: View): Evidence {
  const tallies = tally(view);
  return { signals: signalsOf(view, tallies), reviewed: reviewedIn(tallies.everybody), around: stillAround(view) };
}

/** Best first. */
export function chancesFrom({ signals, reviewed, around }: Evidence, networks: Networks = fitted): Chance[] {
  const by = (network: Network): number[] =>
    softmax(signals.map(({ values }) => claimOf(network, values) - SPREAD * (values[REVIEW_SHARE] as number)));
  const withReviews = reviewed > 0 ? by(networks.reviewed) : [];
  const without = reviewed < 1 ? by(networks.unreviewed) : [];
  return signals
    .map(({ person }, at) => {
      const chance = reviewed * (withReviews[at] ?? 0) + (1 - reviewed) * (without[at] ?? 0);
      const gone = !around.has(person);
      return { person, chance: gone ? chance * GONE : chance, gone };
    })
    .sort((a, b) => b.chance - a.chance);
}
