import type { PullRecord } from "../forge/extras.ts";
import { includesName, keyOf, sameName } from "../model/names.ts";
import type { RequestEvent } from "../model/pull.ts";
import { remembered } from "../once.ts";
import type { Parties } from "./parties.ts";
import type { Answers, ForgeFigures, Picks, Window } from "./result.ts";
import { inWindow, isBefore } from "./window.ts";

/** Asking somebody again is no new pick. */
function firstRequests({ requestEvents }: PullRecord): RequestEvent[] {
  const first = new Map<string, RequestEvent>();
  for (const event of requestEvents) if (event.type === "requested") remembered(first, keyOf(event.name), () => event);
  return [...first.values()];
}

function answersTo(records: readonly PullRecord[], parties: Parties, counts: (request: RequestEvent) => boolean) {
  const outcomes = records.flatMap((pull) =>
    firstRequests(pull)
      .filter((request) => counts(request) && parties.isReviewer(request.name, pull))
      .flatMap(({ name, at }) => {
        const theirs = parties.reviewsByPeople(pull).filter(({ author }) => sameName(author, name));
        if (theirs.some((review) => !isBefore(review.at, at))) return true;
        const mayYet = pull.state === "open" && includesName(pull.requested, name);
        return mayYet ? [] : false;
      }),
  );
  const answers: Answers = { asked: outcomes.length, reviewed: outcomes.filter(Boolean).length };
  return answers.asked > 0 ? answers : null;
}

function changesByHand(records: readonly PullRecord[], window: Window, { isUsher, isBot }: Parties): Picks | null {
  const byHand = ({ by }: RequestEvent): boolean => by !== undefined && !isUsher(by) && !isBot(by);
  const pulls = records.flatMap((pull) => {
    const requests = firstRequests(pull);
    const picks = requests.filter(({ by }) => isUsher(by));
    const [first] = picks;
    if (!first || !inWindow(window, first.at)) return [];
    const isPick = (name: string): boolean => picks.some((pick) => sameName(pick.name, name));
    return {
      removed: pull.requestEvents.some((event) => event.type === "removed" && byHand(event) && isPick(event.name)),
      added: requests.slice(requests.indexOf(first)).some((event) => byHand(event) && !isBot(event.name)),
    };
  });
  if (pulls.length === 0) return null;
  return {
    pulls: pulls.length,
    changed: pulls.filter(({ removed, added }) => removed || added).length,
    removed: pulls.filter(({ removed }) => removed).length,
    added: pulls.filter(({ added }) => added).length,
  };
}

/** What became of requests for review. */
export function picksOf(
  records: readonly PullRecord[],
  window: Window,
  parties: Parties,
): Pick<ForgeFigures, "answers" | "pickAnswers" | "picks"> {
  return {
    answers: answersTo(records, parties, ({ at }) => inWindow(window, at)),
    pickAnswers: answersTo(records, parties, ({ at, by }) => inWindow(window, at) && parties.isUsher(by)),
    picks: changesByHand(records, window, parties),
  };
}
