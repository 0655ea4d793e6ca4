const CLOSING = /(?<![\w-])(?:close[sd]?|fix(?:e[sd])?|resolve[sd]?):?[ \t]+#(\d{1,9})\b/gi;

/** The numbers of the issues that a body or a commit message says it closes. */
export function closedIssues(texts: readonly string[]): number[] {
  return [...new Set(texts.flatMap((text) => [...text.matchAll(CLOSING)].map((match) => Number(match[1]))))];
}
