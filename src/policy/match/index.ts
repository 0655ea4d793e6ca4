import type { PathPattern, Rule, Ruleset } from "../../model/rules.ts";
import { PatternSet } from "./pattern-set.ts";
import { shapeOf } from "./syntaxes.ts";

/** Why this pattern cannot be used, if it cannot. Such a pattern matches nothing. */
export function patternProblem(pattern: PathPattern): string | undefined {
  return shapeOf(pattern).problem;
}

/** About how many characters it has once its braces are written out. */
export function expandedLength(pattern: PathPattern): number {
  return shapeOf(pattern).routes.length * pattern.text.length;
}

const sets = new WeakMap<object, PatternSet>();

/** Whether a list of patterns takes in a path. The last pattern that matches decides. */
export function matchesPath(patterns: readonly PathPattern[], path: string): boolean {
  const [first] = patterns;
  if (!first) return false;
  // Callers wrap a single pattern in a new list each time.
  const key = patterns.length === 1 ? first : patterns;
  let set = sets.get(key);
  if (!set) {
    set = new PatternSet(patterns);
    sets.set(key, set);
  }
  const last = set.matching(path).at(-1);
  return last !== undefined && !patterns[last]?.negated;
}

/** Whether a branch name matches, where `*` stands for any text. */
export function matchesBranch(pattern: string, branch: string): boolean {
  const [head = "", ...middle] = pattern.split("*");
  const tail = middle.pop();
  if (tail === undefined) return pattern === branch;
  if (!branch.startsWith(head)) return false;
  let at = head.length;
  for (const text of middle) {
    const found = branch.indexOf(text, at);
    if (found < 0) return false;
    at = found + text.length;
  }
  return branch.slice(at).endsWith(tail);
}

interface RuleIndex {
  readonly set: PatternSet;
  /** For each pattern in the set, the position of its rule. */
  readonly entries: readonly { readonly position: number; readonly rule: Rule; readonly pattern: PathPattern }[];
  /** The rules that apply, by the set's answer. */
  readonly applying: WeakMap<readonly number[], readonly Rule[]>;
}

const indexes = new WeakMap<readonly Rule[], RuleIndex>();

function indexOf(rules: readonly Rule[]): RuleIndex {
  let index = indexes.get(rules);
  if (!index) {
    const entries = rules.flatMap(
      (rule, position) => rule.paths?.map((pattern) => ({ position, rule, pattern })) ?? [],
    );
    index = { entries, set: new PatternSet(entries.map(({ pattern }) => pattern)), applying: new WeakMap() };
    indexes.set(rules, index);
  }
  return index;
}

function rulesAt({ entries }: RuleIndex, hits: readonly number[]): Rule[] {
  const rules: Rule[] = [];
  hits.forEach((hit, at) => {
    const entry = entries[hit];
    const decides = entry && entry.position !== entries[hits[at + 1] ?? entries.length]?.position;
    if (decides && !entry.pattern.negated) rules.push(entry.rule);
  });
  return rules;
}

/** Every rule whose `paths` take in this file, in order, whether or not a later one of its section overrides it. */
export function matchingRules(rules: readonly Rule[], path: string): Rule[] {
  const index = indexOf(rules);
  return rulesAt(index, index.set.matching(path));
}

function lastOfEachSection(rules: readonly Rule[]): Rule[] {
  const lastOf = new Map(rules.map((rule) => [rule.section, rule]));
  return rules.filter((rule) => rule.section === undefined || lastOf.get(rule.section) === rule);
}

/**
 * The rules with `paths` that apply to one file, in the ruleset's order: of each section the last that matches, and
 * every matching rule outside a section. None for an ignored path. `when` is not looked at.
 */
export function rulesFor(ruleset: Ruleset, path: string): readonly Rule[] {
  if (ruleset.ignore && matchesPath(ruleset.ignore, path)) return [];
  const index = indexOf(ruleset.rules);
  const hits = index.set.matching(path);
  let rules = index.applying.get(hits);
  if (!rules) {
    rules = lastOfEachSection(rulesAt(index, hits));
    index.applying.set(hits, rules);
  }
  return rules;
}
