import type { PullRecord } from "../forge/extras.ts";
import { includesName, isTeam, keyOf, sameName } from "../model/names.ts";
import { isMarked, type Parties } from "./parties.ts";
import type { Holdup } from "./result.ts";
import { hoursBetween, linkTo, readyAt } from "./window.ts";

type Turn = Pick<Holdup, "who" | "step"> & { readonly since?: string };

function turnsOn(pull: PullRecord, { reviewsByPeople, isReviewer }: Parties): Turn[] {
  const asked = pull.requested.filter((name) => isTeam(name) || isReviewer(name, pull));
  const reviews = reviewsByPeople(pull);
  const lastWords = new Map(
    reviews.filter(({ state }) => state !== "commented").map((one) => [keyOf(one.author), one]),
  );
  // Whoever has been asked again has yet to say what they think now.
  const verdicts = reviews.filter(
    (one) => lastWords.get(keyOf(one.author)) === one && !includesName(asked, one.author),
  );

  const objection = verdicts.find(({ state }) => state === "changes-requested");
  if (objection) return [{ who: pull.author, step: "revise", since: objection.at }];

  const askedAt = (name: string) => pull.requestEvents.findLast((event) => sameName(event.name, name))?.at;
  const reviewing = [
    ...asked.map((who) => ({ who, since: askedAt(who) })),
    ...verdicts.filter(({ state }) => state === "dismissed").map(({ author, at }) => ({ who: author, since: at })),
  ];
  if (reviewing.length > 0) return reviewing.map((turn) => ({ ...turn, step: "review" }));

  const approval = [pull.reviews.findLast(isMarked), ...verdicts].findLast((one) => one?.state === "approved");
  if (approval) return [{ who: pull.author, step: "merge", since: approval.at }];
  const remark = reviews.at(-1);
  return [remark ? { who: pull.author, step: "revise", since: remark.at } : { who: null, step: "ask" }];
}

/** Whose turn it is on each open pull request, from requests and reviews alone. A draft waits for nobody. */
export function waitingOn(records: readonly PullRecord[], now: string, parties: Parties): Holdup[] {
  return records
    .filter(({ state, draft }) => state === "open" && !draft)
    .flatMap((pull) =>
      turnsOn(pull, parties).map(({ who, step, since = pull.createdAt }) => {
        const hours = Math.max(Math.min(hoursBetween(since, now), hoursBetween(readyAt(pull), now)), 0);
        return { ...linkTo(pull), who, step, hours };
      }),
    )
    .sort((a, b) => b.hours - a.hours || a.number - b.number);
}
