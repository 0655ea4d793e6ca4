import { touchedPaths } from "../model/change.ts";
import type { Facts } from "../model/facts.ts";
import type { Policy } from "../model/policy.ts";
import type { Pull, Review } from "../model/pull.ts";
import { listed } from "../render/words.ts";
import { applyingRules, rulesetsInForce } from "./applying.ts";
import { type Demand, demandsOf, unknownNames } from "./demands.ts";
import { accessOf, canWrite, standsFor } from "./people.ts";
import { unseenBy, verdictsOf } from "./verdicts.ts";

export interface Discounted {
  readonly review: Review;
  readonly reason: string;
  /** The paths that changed, if that is the reason. */
  readonly paths: readonly string[];
  /** It counted once, and no longer does. */
  readonly expired: boolean;
}

/** Which approvals count. */
export interface Standing {
  readonly valid: readonly Review[];
  readonly discounted: readonly Discounted[];
}

type Cause = Omit<Discounted, "review">;

export function isBypass(review: Review, { gate: { bypass } }: Policy, facts: Facts): boolean {
  if (!bypass || !review.body.toLowerCase().includes(bypass.phrase.toLowerCase())) return false;
  return accessOf(facts, review.author) === "admin" || standsFor(facts, bypass.users, review.author);
}

function demandsOn(paths: readonly string[], policy: Policy, facts: Facts): Demand[] {
  const applied = applyingRules(rulesetsInForce(policy, facts), facts, paths);
  return demandsOf(applied, policy, facts).filter(({ waiver }) => !waiver);
}

/** Whether files changed after it that may be this approver's, through a team that cannot be read or an unknown address. */
export function mayHaveExpired(review: Review, pull: Pull, policy: Policy, facts: Facts): boolean {
  const unseen = unseenBy(review, pull, facts);
  if (unseen.length === 0) return false;
  return demandsOn(unseen === "unknown" ? touchedPaths(facts.change) : unseen, policy, facts).some(
    (demand) => (demand.expires ?? policy.gate.expires) !== "never" && unknownNames(demand, facts).length > 0,
  );
}

function expiry(review: Review, pull: Pull, policy: Policy, facts: Facts): Cause | undefined {
  const unseen = unseenBy(review, pull, facts);
  if (unseen.length === 0) return undefined;

  const servedOn = (paths: readonly string[]): Demand[] =>
    demandsOn(paths, policy, facts).filter((demand) =>
      standsFor(facts, [...demand.from, ...(demand.orOneOf ?? [])], review.author),
    );
  const expiryOf = (demand: Demand) => demand.expires ?? policy.gate.expires;
  const served = servedOn(touchedPaths(facts.change));
  const terms = served.length > 0 ? served.map(expiryOf) : [policy.gate.expires];
  if (terms.every((term) => term === "never")) return undefined;
  if (unseen === "unknown") return { reason: "what was approved can no longer be compared", paths: [], expired: true };
  if (terms.includes("any-change")) return { reason: "files changed after it", paths: unseen, expired: true };
  // With the last of their files gone from the change, there is nothing for them to look at again.
  if (served.length === 0) return undefined;

  // Looked up on the unseen paths themselves: a file that has dropped out of the change is not what they saw either.
  const own = servedOn(unseen).flatMap((demand) => (expiryOf(demand) === "never" ? [] : demand.paths));
  return own.length > 0
    ? { reason: "their files changed after it", paths: [...new Set(own)], expired: true }
    : undefined;
}

function discount(review: Review, pull: Pull, policy: Policy, facts: Facts): Cause | undefined {
  if (!canWrite(facts, review.author)) {
    const unknown = accessOf(facts, review.author) === "unknown";
    return {
      reason: unknown ? "their access could not be read" : "they have no write access",
      paths: [],
      expired: false,
    };
  }
  const dismissal =
    review.state === "dismissed" ? { reason: "it was dismissed", paths: [], expired: false } : undefined;
  return expiry(review, pull, policy, facts) ?? dismissal;
}

export function standingOf(pull: Pull, policy: Policy, facts: Facts): Standing {
  const valid: Review[] = [];
  const discounted: Discounted[] = [];
  for (const review of verdictsOf(pull, facts)) {
    if (review.state !== "approved" && !review.wasApproval) continue;
    const cause = discount(review, pull, policy, facts);
    if (cause) discounted.push({ review, ...cause });
    else valid.push(review);
  }
  return { valid, discounted };
}

/**
 * Why the approvals that count do not vouch for the whole change as it is now. An approval outlives a push to files that
 * nobody owns: enough for the gate, where a person still presses the button, and not for what usher does unattended.
 */
export function whyUnvouched({ valid }: Standing, pull: Pull, facts: Facts): string | undefined {
  if (valid.length === 0) return "nobody has approved it";
  const [first, ...rest] = valid.map((review) => unseenBy(review, pull, facts)).filter((paths) => paths !== "unknown");
  if (!first) return "what was approved can no longer be compared";
  const unseen = first.filter((path) => rest.every((paths) => paths.includes(path)));
  return unseen.length > 0 ? `no approver has seen the latest change to ${listed(unseen, 3)}` : undefined;
}
