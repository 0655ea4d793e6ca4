import type { Facts } from "../model/facts.ts";
import { keyOf, sameName } from "../model/names.ts";
import type { Pull, Review } from "../model/pull.ts";
import { cannotWrite, isBot } from "./people.ts";

/** Reviews by people other than the author. The account usher runs as may be a person's, so only its marked ones are out. */
export function reviewsByPeople(pull: Pull, facts: Facts): Review[] {
  return pull.reviews.filter(
    (review) =>
      !review.bot && !isBot(facts, review.author) && !sameName(review.author, pull.author) && !isUshers(review),
  );
}

/** Other workflows may share the account. Editing the marker out must not put an approval beyond withdrawing. */
export function isUshers(review: Review): boolean {
  return review.own === true && (review.tampered === true || review.body.includes("<!-- usher:"));
}

function latest(reviews: readonly Review[]): Review[] {
  const verdicts = reviews.filter((review) => review.state !== "commented");
  return [...new Map(verdicts.map((review) => [keyOf(review.author), review])).values()];
}

/** Each person's last word. A comment changes no verdict. */
export function verdictsOf(pull: Pull, facts: Facts): Review[] {
  return latest(reviewsByPeople(pull, facts));
}

/** Everyone whose request for changes stands, other bots included. */
export function objectors(pull: Pull, facts: Facts, among: "anyone" | "writers"): string[] {
  return latest(pull.reviews.filter((review) => !isUshers(review)))
    .filter((review) => review.state === "changes-requested")
    .filter((review) => among === "anyone" || review.bot || !cannotWrite(facts, review.author))
    .map((review) => review.author);
}

/** The paths whose change is not what this reviewer saw. */
export function unseenBy(review: Review, pull: Pull, facts: Facts): readonly string[] | "unknown" {
  const lists = review.seen.map((commit) => (commit === pull.head.commit ? [] : facts.changedSince.get(commit)));
  if (lists.length === 0 || lists.includes(undefined)) return "unknown";
  return [...new Set(lists.flatMap((list) => list ?? []))];
}
