// What every syntax is parsed into. Nothing past this point knows a dialect.

export interface CharClass {
  readonly kind: "class";
  readonly negated: boolean;
  /** Code points, both ends included. */
  readonly ranges: readonly (readonly [number, number])[];
}

/** An extended glob: `@(a|b)` once, `?` at most once, `*` any number of times, `+` at least once, `!` anything else. */
export interface Group {
  readonly kind: "@" | "?" | "*" | "+" | "!";
  readonly options: readonly (readonly Token[])[];
}

/** A number is the code point that must stand there. */
export type Token = number | CharClass | Group | "star";

/** A pattern for one file or folder name. */
export interface WildName {
  readonly kind: "name";
  readonly tokens: readonly Token[];
  /** Whether it may match a name that starts with a dot. */
  readonly dots: boolean;
}

/** Any number of whole names, or none. */
export interface AnyDepth {
  readonly kind: "depth";
  readonly dots: boolean;
}

/** A string is a name, letter for letter. */
export type Step = string | WildName | AnyDepth;

export interface Shape {
  /** A path matches when one of these takes in the whole of it. */
  readonly routes: readonly (readonly Step[])[];
  /** It matches when none does. */
  readonly inverted?: boolean;
}

export const ANY_CHAR: CharClass = { kind: "class", negated: true, ranges: [] };
export const ANY_NAME: WildName = { kind: "name", tokens: ["star"], dots: true };
export const ANY_DEPTH: AnyDepth = { kind: "depth", dots: true };

export const MAX_LENGTH = 4096;
export const MAX_ROUTES = 1000;
const MAX_EXPANDED_LENGTH = 65_536;
const MAX_NESTING = 16;

/** Thrown by the parsers, and turned into a value before it leaves this folder. */
export class BadPattern extends Error {}

export const codeOf = (char: string): number => char.codePointAt(0) ?? 0;

export function nameStep(tokens: readonly Token[], dots = true): Step {
  return tokens.every((token) => typeof token === "number")
    ? String.fromCodePoint(...tokens)
    : { kind: "name", tokens, dots };
}

export function checkNesting(depth: number): void {
  if (depth > MAX_NESTING) throw new BadPattern(`the pattern nests more than ${MAX_NESTING} deep`);
}

export function checkRoutes(count: number): void {
  if (count > MAX_ROUTES) throw new BadPattern(`the braces expand to more than ${MAX_ROUTES} patterns`);
}

export function checkExpansion(texts: readonly string[]): void {
  checkRoutes(texts.length);
  if (texts.reduce((sum, text) => sum + text.length, 0) > MAX_EXPANDED_LENGTH)
    throw new BadPattern(`the braces expand to more than ${MAX_EXPANDED_LENGTH} characters`);
}
