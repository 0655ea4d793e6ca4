import type { PathPattern, Rule, Ruleset } from "../../model/rules.ts";

function toRegExp({ syntax, text }: PathPattern): RegExp {
  const quoted = (part: string): string => part.replace(/[.+^${}()|[\]\\]/g, "\\$&");
  if (syntax === "prefix") return new RegExp(`^${quoted(text)}`);
  const body = quoted(text.replace(/^\/|\/$/g, "")).replace(/\*\*\/|\*\*|\*|\?/g, (wild) =>
    wild === "**/" ? "(?:.*/)?" : wild === "**" ? ".*" : wild === "*" ? "[^/]*" : "[^/]",
  );
  const start = text.slice(0, -1).includes("/") ? "^" : "(?:^|/)";
  return new RegExp(`${start}${body}${text.endsWith("/") ? "/" : text.endsWith("/*") ? "$" : "(?:/|$)"}`);
}

/** Why this pattern cannot be used, if it cannot. */
export function patternProblem(pattern: PathPattern): string | undefined {
  return pattern.text === "" ? "the pattern is empty" : undefined;
}

/** Whether a list of patterns takes in a path. The last pattern that matches decides. */
export function matchesPath(patterns: readonly PathPattern[], path: string): boolean {
  const last = patterns.findLast((pattern) => toRegExp(pattern).test(path));
  return last !== undefined && !last.negated;
}

/** Whether a branch name matches, where `*` stands for any text. */
export function matchesBranch(pattern: string, branch: string): boolean {
  return toRegExp({ syntax: "glob", text: `/${pattern.replaceAll("*", "**")}` }).test(branch);
}

/**
 * The rules with `paths` that apply to one file, in the ruleset's order: of each section the last that matches, and
 * every matching rule outside a section. None for an ignored path. `when` is not looked at.
 */
export function rulesFor(ruleset: Ruleset, path: string): readonly Rule[] {
  if (matchesPath(ruleset.ignore ?? [], path)) return [];
  const hits = ruleset.rules.filter((rule) => rule.paths && matchesPath(rule.paths, path));
  return hits.filter(
    (rule) => rule.section === undefined || hits.findLast((hit) => hit.section === rule.section) === rule,
  );
}
