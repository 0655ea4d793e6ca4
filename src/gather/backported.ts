import type { Subject } from "../model/pull.ts";

/** The pull request that this one backports. If title and body both name one, they must agree. */
export function backportedNumber({ title, body, number }: Subject): number | undefined {
  const named = (text: string): number[] =>
    [...text.matchAll(/(?:(?<![\w/])[#!]|\/pull\/|\/merge_requests\/)(\d{1,9})\b/g)]
      .map((match) => Number(match[1]))
      .filter((found) => found !== number);
  const inTitle = named(title);
  const inBody = named(body);
  if (inTitle.length > 0 && inBody.length > 0) return inTitle.find((found) => inBody.includes(found));
  return inTitle.at(-1) ?? inBody[0];
}
