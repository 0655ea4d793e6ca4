import { distinctNames } from "../../model/names.ts";
import type { PathPattern, Rule } from "../../model/rules.ts";
import {
  checkPattern,
  endsPattern,
  isGitHubOwner,
  type Line,
  linesOf,
  ownerHint,
  quoted,
  type Report,
  wordsOf,
} from "./lines.ts";

/** Where the first blank stands that no backslash keeps. */
function patternEnd(text: string): number {
  let at = 0;
  while (at < text.length && !endsPattern(text, at)) at += text[at] === "\\" ? 2 : 1;
  return at;
}

function readLine({ text, origin }: Line, report: Report): Rule | undefined {
  const end = patternEnd(text);
  const pattern: PathPattern = { syntax: "codeowners", text: text.slice(0, end) };
  if (!checkPattern(pattern, origin, report)) return undefined;

  const owners = wordsOf(text.slice(end).split("#", 1)[0] ?? "");
  const malformed = owners.find((word) => !isGitHubOwner(word));
  if (malformed !== undefined) {
    const problem = `the line is skipped: ${quoted(malformed)} is not an owner`;
    report({ ...origin, severity: "error", problem, hint: ownerHint(malformed) });
    return undefined;
  }
  const require = owners.length > 0 ? { from: distinctNames(owners), approvals: 1 } : undefined;
  return { origin, section: "", paths: [pattern], require };
}

/** One section, in which a line without owners takes its files away from the lines above. */
export function githubRules(text: string, file: string, report: Report): Rule[] {
  return [...linesOf(text, file)].flatMap((line) => readLine(line, report) ?? []);
}
