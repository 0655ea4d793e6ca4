import { formatOrigin, type Origin } from "../../model/finding.ts";
import type { Policy } from "../../model/policy.ts";
import type { PathPattern } from "../../model/rules.ts";
import { PatternSet } from "../match/pattern-set.ts";
import { quoted } from "../owners/lines.ts";
import type { Lint } from "./index.ts";

interface Written {
  readonly origin: Origin;
  readonly pattern: PathPattern;
}

/** For each pattern, the first path that it matches. */
function firstMatches(patterns: readonly PathPattern[], paths: readonly string[]): (string | undefined)[] {
  const set = new PatternSet(patterns);
  const first = patterns.map((): string | undefined => undefined);
  for (const path of paths) for (const index of set.matching(path)) first[index] ??= path;
  return first;
}

/** The usual slips, each as the pattern that was perhaps meant. */
const SLIPS: readonly {
  meant(pattern: PathPattern): string;
  seen?(path: string): string;
  hint(meant: string): string;
}[] = [
  {
    meant: ({ text, syntax }) => (syntax === "fnmatch" ? `${text}/` : `${text.replace(/\/$/, "")}/**`),
    hint: () => "it names a folder and does not reach the files in it; end it in /** (on GitLab, in /)",
  },
  {
    meant: ({ text }) => text.toLowerCase(),
    seen: (path) => path.toLowerCase(),
    hint: () => "it would match in another letter case",
  },
  {
    meant: ({ text }) => text.replace(/^\.?\//, ""),
    hint: (meant) => `did you mean ${quoted(meant)}?`,
  },
  {
    meant: ({ text }) => text.replace(/(?<!\\)[[\]]/g, "\\$&"),
    hint: () => "brackets are a range of characters; write \\[ and \\] for real ones",
  },
  {
    meant: ({ text }) => (text.startsWith("/") ? text : `**/${text}`),
    hint: (meant) => `it starts at the root; ${quoted(meant)} matches at any depth`,
  },
];

function hintsFor(patterns: readonly PathPattern[], paths: readonly string[]): (string | undefined)[] {
  const tried = SLIPS.map(({ meant, seen, hint }) => {
    const mended = patterns.map((pattern) => ({ ...pattern, text: meant(pattern) }));
    const matches = firstMatches(mended, seen ? paths.map(seen) : paths);
    return mended.map(({ text }, index) => matches[index] && hint(text));
  });
  return patterns.map((_, index) => tried.find((hints) => hints[index])?.[index]);
}

/** Patterns of rules that match no file. A rule with no line in a file was made by a reader, not written by anyone. */
export function lintUnmatched({ rulesets, sources }: Policy, paths: readonly string[]): Lint[] {
  const files = new Set(sources);
  const written = new Map<string, Written>();
  for (const { origin, paths: patterns = [] } of rulesets.flatMap(({ rules }) => rules)) {
    if (origin.line === undefined || !files.has(origin.file)) continue;
    for (const pattern of patterns) written.set(`${formatOrigin(origin)} ${pattern.text}`, { origin, pattern });
  }
  const all = [...written.values()];
  const patternsOf = (list: readonly Written[]): PathPattern[] => list.map(({ pattern }) => pattern);
  const matches = firstMatches(patternsOf(all), paths);
  const idle = all.filter((_, index) => matches[index] === undefined);
  const hints = idle.length > 0 ? hintsFor(patternsOf(idle), paths) : [];
  return idle.map(({ origin, pattern }, index) => ({
    ...origin,
    check: "no-match",
    severity: "warning",
    problem: `${quoted(pattern.text)} matches no file`,
    hint: hints[index],
  }));
}
