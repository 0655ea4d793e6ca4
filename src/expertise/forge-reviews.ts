import type { PastReview } from "../model/history.ts";
import { isBotLogin, keyOf } from "../model/names.ts";
import { remembered } from "../once.ts";
import type { Landing } from "./landings.ts";
import type { IdentitySources } from "./people.ts";

/** How many merged pull requests a plan reads. They cost requests on every run. */
export const PAST_REVIEWS = 200;
/** A rebase stamps a pull request's commits within moments of each other. */
const REBASE_SECONDS = 5;

/** The number that a forge writes into the subject of a squash or merge commit. */
export function pullNumberIn(subject: string): number | undefined {
  const match = /\(#(\d+)\)$|^Merge pull request #(\d+) /.exec(subject);
  return match ? Number(match[1] ?? match[2]) : undefined;
}

export interface ReviewedLanding extends Landing {
  readonly review?: PastReview;
}

function rebasedTogether(earlier: ReviewedLanding | undefined, { tip }: Landing): earlier is ReviewedLanding {
  if (!earlier || earlier.review || earlier.tip.parents.length !== 1 || tip.parents.length !== 1) return false;
  const [a, b] = [earlier.tip.record, tip.record];
  const squashed = pullNumberIn(a.subject) !== undefined || pullNumberIn(b.subject) !== undefined;
  return (
    !squashed && a.author === b.author && a.committer === b.committer && Math.abs(b.time - a.time) <= REBASE_SECONDS
  );
}

/** A review counts only through a commit in this history, so none that came after the base is seen. */
export function withReviews(landings: readonly Landing[], reviews: readonly PastReview[]): readonly ReviewedLanding[] {
  if (reviews.length === 0) return landings;
  const byCommit = new Map(reviews.map((review) => [review.commit, review]));
  const byNumber = new Map(reviews.filter(({ commit }) => !commit).map((review) => [review.number, review]));
  const result: ReviewedLanding[] = [];
  for (const landing of landings) {
    const review = byCommit.get(landing.tip.id) ?? byNumber.get(pullNumberIn(landing.tip.record.subject) ?? -1);
    const commits = [...landing.commits];
    while (review && rebasedTogether(result.at(-1), landing)) commits.unshift(...(result.pop()?.commits ?? []));
    result.push({ ...landing, commits, review });
  }
  return result;
}

/**
 * Every login in the reviews, with the contact that its pull requests were written under.
 * People open pull requests for others' commits too, so each must account for most of the other's, and one pull
 * request is enough only if the forge squashed it.
 */
export function accountsIn(landings: readonly ReviewedLanding[]): NonNullable<IdentitySources["accounts"]> {
  const logins = new Set<string>();
  const contactsOf = new Map<string, string[]>();
  const squashed = new Set<string>();
  const loginsOf = new Map<string, string[]>();
  for (const { review, commits, tip } of landings) {
    if (!review) continue;
    for (const login of [review.author, ...review.reviewers]) if (login && !isBotLogin(login)) logins.add(keyOf(login));
    const [contact, ...others] = new Set(commits.map(({ record }) => record.author));
    if (contact === undefined || others.length > 0) continue;
    if (tip.parents.length === 1 && pullNumberIn(tip.record.subject)) squashed.add(contact);
    remembered(contactsOf, keyOf(review.author), () => []).push(contact);
    remembered(loginsOf, contact, () => []).push(keyOf(review.author));
  }
  const mostOf = (items: readonly string[] = []): string | undefined =>
    [...new Set(items)].find((item) => items.filter((other) => other === item).length > items.length / 2);
  return [...logins].map((login) => {
    const contact = mostOf(contactsOf.get(login));
    const openers = loginsOf.get(contact ?? "") ?? [];
    const isShown = contact !== undefined && (openers.length > 1 || squashed.has(contact));
    return isShown && mostOf(openers) === login ? { login, contact } : { login };
  });
}
