const CLOSING = /(?<![\w-])(?:close[sd]?|fix(?:e[sd])?|resolve[sd]?)(?::[ \t]*|[ \t]+)#(\d{1,9})\b/gi;
/** Templates hold examples in comments and code, and the forge links none of them. */
const INERT = /<!--.*?(?:-->|$)|```.*?(?:```|$)|`[^`\n]*`/gs;

/** The numbers of the issues that a body or a commit message says it closes. */
export function closedIssues(texts: readonly string[]): number[] {
  const matches = texts.flatMap((text) => [...text.replace(INERT, "\n").matchAll(CLOSING)]);
  return [...new Set(matches.map((match) => Number(match[1])))];
}
