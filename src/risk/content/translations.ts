import { eitherOf } from "../patterns.ts";
import { sameItems } from "./align.ts";
import { bothSides, type Sides } from "./edit.ts";
import { isRewording } from "./wording.ts";

/** What only the readers of catalogues obey: more placeholders, plural ranges, date patterns, routes and ICU's signs. */
const CATALOGUE_SIGNS = eitherOf(
  [
    /%[\w.-]{1,60}%|#\w{1,60}#|\[[\w.,*-]{1,60}\](?!\()|(?<![^\s"'(])\/[\w/-]+/,
    /\b(?:YY(?:YY)?|yy(?:yy)?|M{2,4}|DD|d{2,4}|HH|hh|mm|ss)\b|#|'(?=\{)/,
  ],
  "g",
);
const CHOICE = /^\s*[\w.]+\s*,\s*(?:plural|select|selectordinal)\s*,/;

/** Parts a message into its words and what its braces hold. The branches of an ICU choice are words again. */
function parted(message: string): { words: string; syntax: string[] } {
  const open: ("argument" | "choice" | "branch")[] = [];
  const syntax: string[] = [];
  let words = "";
  for (const piece of message.split(/([{}])/)) {
    const inner = open.at(-1) ?? "branch";
    if (piece === "{") open.push(inner === "choice" ? "branch" : "argument");
    else if (piece === "}") open.pop();
    else if (inner === "branch") {
      words += piece;
      continue;
    } else if (CHOICE.test(piece)) open[open.length - 1] = "choice";
    syntax.push(piece);
    words += "{}";
  }
  return { words, syntax };
}

/** Whether two values of a catalogue differ only in what a person reads. */
export function isRetranslation(messages: Sides<string>): boolean {
  const { before, after } = bothSides((side) => {
    const { words, syntax } = parted(messages[side]);
    return { words, syntax: [...syntax, ...(words.match(CATALOGUE_SIGNS) ?? [])] };
  });
  return sameItems(before.syntax, after.syntax) && isRewording(before.words, after.words);
}
