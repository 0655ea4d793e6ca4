import { keyOf } from "../model/names.ts";
import type { ReviewedLanding } from "./forge-reviews.ts";
import type { CommitRecord } from "./log.ts";
import type { People, Person } from "./people.ts";
import { type Rename, thinned } from "./touched.ts";

/** One unit of review, whichever way it was merged. */
export interface PastChange {
  readonly landing: ReviewedLanding;
  readonly time: number;
  /** Absent for a bot. */
  readonly author?: Person;
  /** The author and co-authors. */
  readonly writers: readonly Person[];
  /** Never the author. */
  readonly reviewers: readonly Person[];
  /** Those who committed or merged it for the author. */
  readonly landers: readonly Person[];
  /** Without those of bulk and blame-ignored commits, which show no knowledge of them. */
  readonly files: readonly string[];
  readonly renames: readonly Rename[];
  /** It holds nothing but such commits. */
  readonly sweeping: boolean;
}

export const hadPart = ({ writers, reviewers, landers }: PastChange, person: Person): boolean =>
  writers.includes(person) || reviewers.includes(person) || landers.includes(person);

const BULK_FILES = 50;
/** A merged branch with more than this is another line of development, and no pull request. */
const MAX_BRANCH_AUTHORS = 3;
const NONE: readonly never[] = [];

const isBulk = ({ files, renames }: CommitRecord): boolean => files.length + (renames?.length ?? 0) > BULK_FILES;

function isOneChange({ commits, review }: ReviewedLanding): boolean {
  if (commits.length === 1 || review) return true;
  const authors = new Set(commits.map(({ record }) => record.author));
  return authors.size <= MAX_BRANCH_AUTHORS && commits.every(({ record }) => !record.reviewers);
}

/** Oldest first. `ignored` are the commits that blame is told to skip. */
export function changesIn(
  landings: readonly ReviewedLanding[],
  people: People,
  ignored: ReadonlySet<string>,
): PastChange[] {
  function add(into: Person[], contact: string, except?: Person): void {
    const person = people.of(contact);
    if (person && person !== except && !into.includes(person)) into.push(person);
  }

  function changeOf(landing: ReviewedLanding): PastChange {
    const { tip, commits, review } = landing;
    const author = (review && people.of(`@${keyOf(review.author)}`)) ?? people.of((commits[0] ?? tip).record.author);
    const writers: Person[] = [];
    const reviewers: Person[] = [];
    const landers: Person[] = [];
    let files: readonly string[] = NONE;
    let renames: readonly Rename[] = NONE;
    let sweeping = true;
    for (const entry of commits) {
      const { record } = entry;
      add(writers, record.author);
      if (record.coAuthors) for (const contact of record.coAuthors) add(writers, contact);
      if (record.reviewers) for (const contact of record.reviewers) add(reviewers, contact, author);
      add(landers, record.committer, author);
      if (record.renames) renames = [...renames, ...record.renames];
      if (isBulk(record) || ignored.has(entry.id) || ignored.has(tip.id)) continue;
      sweeping = false;
      files = files.length === 0 ? record.files : [...new Set([...files, ...record.files])];
    }
    if (tip.parents.length > 1) {
      add(landers, tip.record.author, author);
      for (const contact of tip.record.reviewers ?? NONE) add(reviewers, contact, author);
    }
    if (review) for (const login of review.reviewers) add(reviewers, `@${keyOf(login)}`, author);
    return {
      landing,
      time: tip.record.time,
      author,
      writers,
      reviewers,
      landers,
      files: thinned(files),
      renames,
      sweeping,
    };
  }

  return landings.flatMap((landing) =>
    isOneChange(landing)
      ? changeOf(landing)
      : landing.commits.map((tip) => changeOf({ tip, commits: [tip], arrival: landing.arrival })),
  );
}
