import type { Facts } from "../model/facts.ts";
import { distinctNames, includesName, sameName } from "../model/names.ts";
import type { Pull } from "../model/pull.ts";
import type { Judgement } from "./gate.ts";
import { isBot, isGroup, standsFor } from "./people.ts";
import { reviewsByPeople } from "./verdicts.ts";

type Position = "to-act" | "objects" | "none";

/** Reads one person's requests and reviews from the newest back, and stops at the first that decides. */
function positionOf(login: string, pull: Pull, facts: Facts): Position {
  // A review clears its request, so one that is pending is the newest event even where times tie.
  if (pull.requested.some(({ name }) => sameName(name, login))) return "to-act";
  const events = [
    ...pull.requestEvents.filter(({ name }) => sameName(name, login)).map(({ at, type }) => ({ at, what: type })),
    ...reviewsByPeople(pull, facts)
      .filter(({ author }) => sameName(author, login))
      .map(({ at, state }) => ({ at, what: state })),
  ].sort((a, b) => Date.parse(a.at) - Date.parse(b.at));

  let removedLater = false;
  for (const { what } of events.reverse()) {
    if (what === "removed") removedLater = true;
    if ((what === "requested" && !removedLater) || what === "dismissed") return "to-act";
    if (what === "changes-requested") return "objects";
    if (what === "approved") return "none";
  }
  return "none";
}

/** Those who must act next. `pull` already holds the requests and dismissals that this plan makes. */
export function whoseTurn(pull: Pull, { standing, unmet }: Judgement, facts: Facts): string[] {
  const involved = distinctNames([
    ...[...pull.requestEvents, ...pull.requested].map(({ name }) => name),
    ...reviewsByPeople(pull, facts).map(({ author }) => author),
  ]).filter((name) => !isGroup(facts, name) && !isBot(facts, name) && !sameName(name, pull.author));

  if (!pull.authorIsBot && involved.some((login) => positionOf(login, pull, facts) === "objects")) return [pull.author];
  const mustLookAgain = standing.discounted
    .filter(({ review, expired }) => expired && unmet.some(({ from }) => standsFor(facts, from, review.author)))
    .map(({ review }) => review.author);
  return involved.filter((login) => positionOf(login, pull, facts) === "to-act" || includesName(mustLookAgain, login));
}
