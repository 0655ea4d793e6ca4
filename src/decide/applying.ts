import type { Facts } from "../model/facts.ts";
import type { Policy } from "../model/policy.ts";
import type { Rule, Ruleset } from "../model/rules.ts";
import { OWN_RULESET } from "../policy/defaults.ts";
import { matchesPath, rulesFor } from "../policy/match/index.ts";
import { holds } from "./conditions.ts";

/** A rule that applies, and to which of the changed paths. */
export interface Applied {
  readonly rule: Rule;
  readonly ruleset: Ruleset;
  readonly paths: readonly string[];
}

/** The ruleset with its conditions settled. A rule whose condition fails must not shadow others of its section. */
function settle(ruleset: Ruleset, facts: Facts): Ruleset {
  if (!ruleset.rules.some((rule) => rule.when)) return ruleset;
  const rules = ruleset.rules.flatMap((rule): Rule[] => {
    const truth = holds(rule.when, facts);
    if (truth !== undefined) return truth ? [rule] : [];
    // In doubt, a rule still guards the gate but calls on nobody and hides no other rule.
    const { origin, name, paths, require, block } = rule;
    return [{ origin, name, paths, block, require: require && { ...require, ask: "nobody" } }];
  });
  return { ...ruleset, rules };
}

/** Paths that are in the change only as the old name of a renamed file. */
export function oldNames({ change }: Facts): Set<string> {
  const old = new Set(change.files.flatMap(({ previousPath }) => previousPath ?? []));
  for (const { path } of change.files) old.delete(path);
  return old;
}

export function applyingRules(rulesets: readonly Ruleset[], facts: Facts, paths: readonly string[]): Applied[] {
  const movedAway = oldNames(facts);
  return rulesets
    .filter((ruleset) => ruleset.on.includes(facts.subject.kind))
    .flatMap((ruleset) => {
      const settled = settle(ruleset, facts);
      const hits = new Map<Rule, string[]>();
      for (const path of paths) {
        const left = ruleset.renames === "new" && movedAway.has(path);
        for (const rule of rulesFor(settled, path)) {
          if (!left || rule.require || rule.block) hits.get(rule)?.push(path) ?? hits.set(rule, [path]);
        }
      }
      const seen = paths.filter((path) => !matchesPath(ruleset.ignore ?? [], path));
      return settled.rules.flatMap((rule) => {
        const own = rule.paths ? hits.get(rule) : seen;
        return own ? [{ rule, ruleset, paths: own }] : [];
      });
    });
}

/** The base's rulesets, and under `bothBranches` the requirements that the pull request itself would add. */
export function rulesetsInForce(policy: Policy, facts: Facts): readonly Ruleset[] {
  if (!policy.gate.bothBranches || !facts.proposed) return policy.rulesets;
  const added = facts.proposed.rulesets.map((ruleset) => ({
    ...ruleset,
    warnUnmatched: undefined,
    // Like every other setting, what is ignored is for the base to say.
    ignore: (policy.rulesets.find(({ name }) => name === ruleset.name) ?? ruleset).ignore,
    rules: ruleset.rules.map(({ origin, name, paths, section, when, require }) => ({
      origin,
      name,
      paths,
      section,
      when,
      require,
    })),
  }));
  return [...policy.rulesets, ...added];
}

export interface Activity {
  /** Why every ruleset is skipped, or null. */
  readonly skipped: string | null;
  /** usher's own ruleset acts: history, approval and the summary. */
  readonly own: boolean;
  /** Why settings that belong to no ruleset, such as merging, do not act. Another tool cannot lift our own skips. */
  readonly idle: string | null;
  /** Set when one of usher's own skips may hold and the facts do not say. Nothing is then approved or merged. */
  readonly doubt?: string;
  acts(ruleset: Ruleset): boolean;
}

export function activityOf(policy: Policy, facts: Facts): Activity {
  const { kind, state } = facts.subject;
  const skipOf = (ruleset: Ruleset): string | undefined => ruleset.skip?.find(({ when }) => holds(when, facts))?.reason;
  const concerned = policy.rulesets.filter((ruleset) => ruleset.on.includes(kind));
  const leading = concerned.filter((ruleset) => ruleset.skip);
  const reasons = leading.map(skipOf);

  let skipped = reasons.length > 0 && !reasons.includes(undefined) ? (reasons[0] ?? null) : null;
  if (kind === "issue" && concerned.length === 0) skipped = "no rule is about issues";
  if (state !== "open") skipped = `it is ${state}`;

  const own = concerned.find((ruleset) => ruleset.name === OWN_RULESET.name);
  const picking = own !== undefined && skipOf(own) === undefined && policy.reviewers.count !== 0;
  const waits = (ruleset: Ruleset): boolean =>
    Boolean(ruleset.waitsOnDrafts && holds({ draft: true }, facts)) && !picking;
  const acts = (ruleset: Ruleset): boolean =>
    skipped === null && !facts.quiet && skipOf(ruleset) === undefined && !waits(ruleset);
  const unsure = own?.skip?.find(({ when }) => holds(when, facts) === undefined);
  return {
    skipped,
    acts,
    own: own !== undefined && acts(own),
    idle: skipped ?? (own && skipOf(own)) ?? null,
    doubt: unsure && `it cannot be told whether this skip holds: ${unsure.reason}`,
  };
}
