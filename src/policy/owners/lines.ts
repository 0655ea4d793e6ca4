import type { Finding, Origin } from "../../model/finding.ts";
import type { PathPattern } from "../../model/rules.ts";
import { clipped } from "../../render/words.ts";
import { patternProblem } from "../match/index.ts";

export type Report = (finding: Finding) => void;

export interface Line {
  readonly text: string;
  readonly origin: Origin;
}

/** GitHub loads only a file under 3 MB, and the other dialects are held to the same. */
export const MAX_BYTES = 3 * 1024 * 1024 - 1;

/** The lines that say something, without their indentation. Blanks at the end stay, as one may be escaped. */
export function* linesOf(text: string, file: string): Generator<Line> {
  for (const [index, written] of text.split("\n").entries()) {
    const line = written.trimStart();
    if (line !== "" && !line.startsWith("#")) yield { text: line, origin: { file, line: index + 1 } };
  }
}

export const wordsOf = (text: string): string[] => text.split(/\s+/).filter(Boolean);

/**
 * Whether the character here ends a pattern. The forges split on ASCII blanks alone, so a wide or a no-break space
 * belongs to the path, unless it was plainly typed for a blank: before an owner, a comment or the end of the line.
 */
export function endsPattern(text: string, at: number): boolean {
  const char = text.charAt(at);
  if (/[ \t\v\f]/.test(char)) return true;
  if (!/\s/.test(char)) return false;
  const [next = ""] = text.slice(at + 1, at + 1 + MAX_NAME_LENGTH).split(/\s/, 1);
  return /^([@#]|$)/.test(next) || isAddress(next);
}

export const quoted = (word: string): string => `"${clipped(word, 80)}"`;

/** Whether the pattern is good. If it is not, its line is reported as skipped. */
export function checkPattern(pattern: PathPattern, origin: Origin, report: Report): boolean {
  const cause = patternProblem(pattern);
  if (cause) report({ ...origin, severity: "error", problem: `the line is skipped: ${cause}` });
  return cause === undefined;
}

const HANDLE = /^@\w[\w-]*(\[bot\]|\/[\w.-]+)?$/;
const ADDRESS = /^[\p{L}\p{N}_][\p{L}\p{N}_.%+'[\]-]*@[\p{L}\p{N}-]+(\.[\p{L}\p{N}-]+)+$/u;
const MAX_NAME_LENGTH = 320;

export const isAddress = (word: string): boolean => word.length <= MAX_NAME_LENGTH && ADDRESS.test(word);

/** `@login`, `@org/team` or an e-mail address. */
export const isGitHubOwner = (word: string): boolean => HANDLE.test(word) || isAddress(word);

export function ownerHint(word: string): string {
  if (/[,;]/.test(word)) return "put only spaces between owners";
  if (isGitHubOwner(`@${word}`)) return `write @${word}, unless it is part of a path with a space`;
  return "an owner is @login, @org/team or an e-mail address";
}

/** For the dialects that have no trailing comments, where the mentions in one are owners. */
export function reportMentions(owners: readonly string[], origin: Origin, report: Report): void {
  for (const owner of owners) {
    const problem = `${owner} stands after a # and is an owner all the same`;
    report({ ...origin, severity: "warning", problem, hint: "move the comment to a line of its own" });
  }
}
