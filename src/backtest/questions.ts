import type { PastChange } from "../expertise/changes.ts";
import type { Question, View } from "../expertise/view.ts";
import { DAY } from "../model/history.ts";

/** A person's change that others are known to have reviewed. */
export function isScorable({ author, reviewers }: PastChange): boolean {
  return author !== undefined && reviewers.length > 0;
}

/** What was known of a change before anyone reviewed it. */
export function questionFor({ landing, author, time }: PastChange): Question {
  const paths = landing.commits.flatMap(({ record }) => [...record.files, ...(record.renames ?? []).flat()]);
  return { paths: [...new Set(paths)], authors: author ? [author] : [], time };
}

export function isFresh({ changes, authors, time }: View): boolean {
  return !changes.some((change) => time - change.time < DAY && change.author && authors.includes(change.author));
}
