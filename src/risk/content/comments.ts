import { type Span, sameItems, surplus, touches } from "./align.ts";
import { type Directive, directivesIn, isCustomary } from "./directives.ts";
import { bothSides, changedText, type Edit, type Side, type Sides, squeeze } from "./edit.ts";
import type { Hazard } from "./report.ts";

/** One side of an edit, with its comments told from its code. */
export interface Commented {
  readonly comments: readonly Span[];
  /** The text with its comments blanked. */
  readonly code: string;
}

/** What one language alone obeys in a comment. It is given a little of the code after and before it. */
export type CommentRule = (comment: string, following: string, preceding: string) => Directive | undefined;

export interface CommentFindings {
  readonly reworded: boolean;
  /** The directives are the same, and stand by the same code. */
  readonly inert: boolean;
  readonly hazards: readonly Hazard[];
}

const ANCHOR_LENGTH = 400;
/** Tools look for their directives in comments, not in these. */
const DOCSTRING = /^[rRuU]?["']/;
const BOUND_TO_ROW = /^#!|^#.{0,200}coding[:=]|^# ?(?:syntax|escape|check) ?=|^#cloud-config/;

export function compareComments(edit: Edit, sides: Sides<Commented>, rule?: CommentRule): CommentFindings {
  const blocks = bothSides((side) => blocksNearEdit(edit, side, sides[side]));
  const texts = bothSides((side) => blocks[side].map(({ start, end }) => edit[side].text.slice(start, end)));
  const obeyed = bothSides((side) =>
    blocks[side].flatMap((block) => placedDirectives(edit, side, sides[side].code, block, rule)),
  );
  const places = bothSides((side) => obeyed[side].map(({ text, place }) => `${text}\0${place}`));
  return {
    reworded: squeeze(texts.before.join("")) !== squeeze(texts.after.join("")),
    inert: sameItems(places.before, places.after),
    hazards: [...directiveHazards(edit, obeyed), ...commentedOut(edit, sides, texts)],
  };
}

/** Runs of comments with no code or empty line between them, in or beside a changed line or at the top of the file. */
function blocksNearEdit(edit: Edit, side: Side, { comments }: Commented): Span[] {
  const lines = edit[side];
  const blocks: Span[] = [];
  for (const comment of comments) {
    const last = blocks.at(-1);
    const isApart = !last || [last, comment].some(({ start }) => DOCSTRING.test(lines.text.slice(start, start + 2)));
    const joined = last && !isApart && /^[ \t\r]*(?:\n[ \t]*)?$/.test(lines.text.slice(last.end, comment.start));
    if (joined) blocks[blocks.length - 1] = { start: last.start, end: comment.end };
    else blocks.push(comment);
  }
  const near = edit.hunks.map((hunk) => lines.spanOf({ start: hunk[side].start - 2, end: hunk[side].end + 2 }));
  return blocks.filter((block) => touches(near, block));
}

function placedDirectives(edit: Edit, side: Side, code: string, block: Span, rule?: CommentRule) {
  const lines = edit[side];
  const text = lines.text.slice(block.start, block.end);
  const following = code.slice(block.end, block.end + ANCHOR_LENGTH);
  const own = rule?.(text, following, code.slice(Math.max(0, block.start - ANCHOR_LENGTH), block.start));
  const directives = [...(own ? [own] : []), ...(DOCSTRING.test(text) ? [] : directivesIn(text))];
  if (directives.length === 0) return [];

  // A directive governs its own line or the next, so it is the same only beside the same code.
  const [first, last] = [lines.rowAt(block.start), lines.rowAt(block.end - 1)];
  const codeOn = (row: number): string => {
    const start = lines.offsetOf(row);
    return squeeze(code.slice(start, Math.min(lines.offsetOf(row + 1), start + ANCHOR_LENGTH)));
  };
  const rows = text.split("\n");
  let row = 0;
  const next = codeOn(last + 1) || `\n${squeeze(following.trimStart().split("\n", 1)[0] ?? "")}`;
  return directives.flatMap((directive) => {
    const opening = directive.text.split("\n", 1)[0] ?? "";
    while (directive !== own && row < rows.length - 1 && !rows[row]?.includes(opening)) row++;
    const at = first + row;
    const isBoundToRow = BOUND_TO_ROW.test(opening);
    if (isBoundToRow && at > 1 && opening.includes("coding")) return [];
    if (directive.force === "code") return [{ ...directive, place: "" }];
    if (isBoundToRow) return [{ ...directive, place: `${at} ${block.start === 0}` }];
    return [{ ...directive, place: codeOn(at) || `${directive.force === "silencer" && at === last} ${next}` }];
  });
}

function directiveHazards(edit: Edit, obeyed: Sides<readonly Directive[]>): Hazard[] {
  const texts = (side: Side, force: Directive["force"]): string[] =>
    obeyed[side].filter((one) => one.force === force && !(edit.isNew && isCustomary(one))).map(({ text }) => text);
  const [silencer] = surplus(texts("after", "silencer"), texts("before", "silencer"));
  const [added] = surplus(texts("after", "instruction"), texts("before", "instruction"));
  const [removed] =
    edit.after.text === "" ? [] : surplus(texts("before", "instruction"), texts("after", "instruction"));
  const hazard = (what: string, text: string): Hazard[] => [
    { kind: "directive", text: `${what} (${text.split("\n", 1)[0]?.slice(0, 40).trim()})` },
  ];
  if (silencer !== undefined) return hazard("adds a comment that turns a check off", silencer);
  if (added !== undefined) return hazard("adds or changes a comment that tools obey", added);
  return removed === undefined ? [] : hazard("removes a comment that tools obey", removed);
}

function commentedOut(edit: Edit, sides: Sides<Commented>, comments: Sides<readonly string[]>): Hazard[] {
  const bare = (line: string): string => squeeze(line).replace(/^(?:\/\/+|\/\*+|#+|--|"""|''')|(?:\*\/|"""|''')$/g, "");
  const said = bothSides((side) => comments[side].flatMap((comment) => comment.split("\n").map(bare)));
  const added = new Set(surplus(said.after, said.before));
  if (added.size === 0) return [];
  const code = bothSides((side) => changedText(edit, side, sides[side].code).split("\n").map(bare));
  const found = surplus(code.before, code.after).some(
    (line) => /\w\w/.test(line) && line.length > 4 && added.has(line),
  );
  return found ? [{ kind: "commented-out", text: "turns code into a comment" }] : [];
}
