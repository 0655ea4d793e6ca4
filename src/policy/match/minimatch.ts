import expand from "brace-expansion";
import {
  ANY_CHAR,
  type AnyDepth,
  BadPattern,
  type CharClass,
  checkExpansion,
  checkNesting,
  codeOf,
  type Group,
  MAX_ROUTES,
  nameStep,
  type Shape,
  type Step,
  type Token,
} from "./shape.ts";

const VISIBLE_DEPTH: AnyDepth = { kind: "depth", dots: false };
const GROUP_KINDS: readonly Group["kind"][] = ["@", "?", "*", "+", "!"];

/** A class, the opening of a group, a run of stars that opens none, an escape, or one other character. */
const PIECE = /\[(?:\\.|[^\\])(?:\\.|[^\\\]])*\]|\*+\(?|[@?+!]\(|\\?./gsu;
const RANGE = /\\?(.)(?:-\\?(.))?/gsu;

/** Undefined if a range runs backwards, which makes the brackets plain text. */
function readClass(inside: string): CharClass | undefined {
  const negated = /^[!^]/.test(inside);
  const ranges = [...inside.slice(negated ? 1 : 0).matchAll(RANGE)].map(
    ([, low = "", high = low]) => [codeOf(low), codeOf(high)] as const,
  );
  return ranges.every(([low, high]) => low <= high) ? { kind: "class", negated, ranges } : undefined;
}

function plainTokens(piece: string, depth: number): Token[] {
  if (piece.startsWith("*")) return ["star"];
  if (piece === "?") return [ANY_CHAR];
  if (!piece.startsWith("[") || piece === "[") return [codeOf(piece.replace(/^\\(?=.)/s, ""))];
  const inside = piece.slice(1, -1);
  const token = readClass(inside);
  return token ? [token] : [codeOf("["), ...readTokens(inside, depth + 1), codeOf("]")];
}

function hasNegation(token: Token): boolean {
  if (typeof token !== "object" || token.kind === "class") return false;
  return token.kind === "!" || token.options.flat().some(hasNegation);
}

function readTokens(text: string, depth: number): Token[] {
  checkNesting(depth);
  const open: { kind: Group["kind"]; before: Token[]; options: Token[][] }[] = [];
  let tokens: Token[] = [];
  for (const piece of text.match(PIECE) ?? []) {
    const kind = piece.endsWith("(") ? GROUP_KINDS.find((mark) => piece.startsWith(mark)) : undefined;
    const group = open.at(-1);
    if (kind) {
      checkNesting(depth + open.push({ kind, before: tokens, options: [] }));
      tokens = [];
    } else if (group && piece === "|") {
      group.options.push(tokens);
      tokens = [];
    } else if (group && piece === ")") {
      open.pop();
      const options = [...group.options, tokens];
      // There minimatch writes a regular expression that is malformed or means something unrelated.
      if (options.flat().some(hasNegation)) throw new BadPattern("!(…) cannot stand inside another group");
      tokens = [...group.before, { kind: group.kind, options }];
    } else tokens.push(...plainTokens(piece, depth));
  }
  // A group that is never closed is read as the characters it is made of.
  for (const { kind, before, options } of open.reverse()) {
    const inside = options.flatMap((option) => [...option, codeOf("|")]);
    tokens = [...before, ...plainTokens(kind, depth), codeOf("("), ...inside, ...tokens];
  }
  return tokens;
}

function route(text: string): Step[] {
  const steps = text.split(/\/+/).map((part) => {
    if (part === "**") return VISIBLE_DEPTH;
    const tokens = readTokens(part, 0);
    return nameStep(tokens, typeof tokens[0] === "number");
  });
  return steps.at(-1) === VISIBLE_DEPTH ? [...steps, nameStep(["star"], false)] : steps;
}

/** The published types lack the options. */
const expandUpTo = expand as (text: string, options: { max: number }) => string[];

export function minimatchShape(written: string): Shape {
  const text = written.trim();
  if (text.startsWith("#")) return { routes: [] };
  const body = text.replace(/^!+/, "");
  const texts = /\{[^{]*\}/.test(body) ? expandUpTo(body, { max: MAX_ROUTES + 1 }) : [body];
  checkExpansion(texts);
  return { routes: texts.map(route), inverted: (text.length - body.length) % 2 === 1 };
}
