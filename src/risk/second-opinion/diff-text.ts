import { createTwoFilesPatch, OMIT_HEADERS } from "diff";
import type { FileEvidence } from "../evidence.ts";

const MAX_CHARACTERS = 200_000;
const MAX_EDITS = 5_000;

/** The whole change as one unified diff. Undefined if it cannot be shown whole: an opinion of a part is none. */
export function diffText(files: readonly FileEvidence[]): string | undefined {
  let diff = "";
  for (const { file, texts } of files) {
    const options = { context: 8, maxEditLength: MAX_EDITS, headerOptions: OMIT_HEADERS };
    const hunks = texts && createTwoFilesPatch("", "", texts.before ?? "", texts.after ?? "", "", "", options);
    if (hunks === undefined) return undefined;
    const from = file.status === "added" ? "/dev/null" : JSON.stringify(file.previousPath ?? file.path);
    const to = file.status === "deleted" ? "/dev/null" : JSON.stringify(file.path);
    diff += `--- ${from}\n+++ ${to}\n${hunks}`;
    if (diff.length > MAX_CHARACTERS) return undefined;
  }
  return diff;
}
