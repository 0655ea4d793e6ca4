import type { PullRecord } from "../forge/extras.ts";
import { readMarker } from "../model/markers.ts";
import { distinctNames, includesName, isBotLogin, isTeam, keyOf, sameName } from "../model/names.ts";

export type RecordedReview = PullRecord["reviews"][number];

/** Who is who in the records. `own` is of no use: it marks whoever runs the report. */
export interface Parties {
  /** The accounts that usher has written as. */
  readonly accounts: readonly string[];
  isUsher(login: string | undefined): boolean;
  isBot(login: string): boolean;
  /** Neither a bot, a team nor the author. */
  isReviewer(name: string, pull: PullRecord): boolean;
  /** Oldest first. usher's account may be a person's too, so only its marked reviews are left out. */
  reviewsByPeople(pull: PullRecord): RecordedReview[];
}

/** What GitHub calls every deleted account. */
const DELETED = "ghost";

export const isMarked = ({ body }: RecordedReview): boolean =>
  (readMarker("approval", body) ?? readMarker("objection", body)) !== undefined;

/** An author can paste a marker into their own pull request, so that alone makes nobody usher. */
function writersOfMarkers({ usherAccount, reviews, author }: PullRecord): string[] {
  const writers = [...(usherAccount ? [usherAccount] : []), ...reviews.filter(isMarked).map((review) => review.author)];
  return writers.filter((login) => login !== DELETED && (isBotLogin(login) || !sameName(login, author)));
}

export function partiesIn(records: readonly PullRecord[]): Parties {
  const accounts = distinctNames(records.flatMap(writersOfMarkers));
  const bots = new Set<string>();
  for (const { author, authorIsBot, reviews } of records) {
    if (authorIsBot) bots.add(keyOf(author));
    for (const review of reviews) if (review.bot) bots.add(keyOf(review.author));
  }
  const isBot = (login: string): boolean => isBotLogin(login) || bots.has(keyOf(login));
  const isReviewer = (name: string, { author }: PullRecord): boolean =>
    !isTeam(name) && !isBot(name) && !sameName(name, author);
  return {
    accounts,
    isUsher: (login) => login !== undefined && includesName(accounts, login),
    isBot,
    isReviewer,
    reviewsByPeople: (pull) => pull.reviews.filter((review) => isReviewer(review.author, pull) && !isMarked(review)),
  };
}
