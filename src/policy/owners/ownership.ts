import { distinctNames, keyOf, type Name } from "../../model/names.ts";
import type { Rule, Ruleset } from "../../model/rules.ts";
import { rulesFor } from "../match/index.ts";

export interface Ownership {
  /** Each must be met, by `approvals` people out of `anyOf`. */
  readonly required: readonly { readonly anyOf: readonly Name[]; readonly approvals: number }[];
  readonly optional: readonly Name[];
  /** The rules behind it, and those that take owners away. */
  readonly rules: readonly Rule[];
}

/** It wins its section in order to ask for nothing. */
export function disowns({ section, require, notify, request, assign, block, say, warn }: Rule): boolean {
  return section !== undefined && !(require ?? notify ?? request ?? assign ?? block ?? say ?? warn);
}

const speaksOfOwners = (rule: Rule): boolean => Boolean(rule.require ?? rule.notify) || disowns(rule);

function ownershipFrom(rules: readonly Rule[]): Ownership {
  const required = new Map<string, Ownership["required"][number]>();
  for (const { require } of rules) {
    if (!require) continue;
    const key = [require.approvals, ...require.from.map(keyOf).sort()].join(" ");
    if (!required.has(key)) required.set(key, { anyOf: require.from, approvals: require.approvals });
  }
  return {
    required: [...required.values()],
    optional: distinctNames(rules.flatMap(({ notify }) => notify ?? [])),
    rules,
  };
}

/** The answers so far, by the rules that led to them. */
interface Known {
  ownership?: Ownership;
  readonly after: Map<Rule, Known>;
}

function extended(known: Known, rule: Rule): Known {
  const next = { after: new Map() };
  known.after.set(rule, next);
  return next;
}

/**
 * Tells who owns a path, by the rules that depend on nothing but the path. Paths under the same rules get the same
 * object, so what is made from it can be remembered.
 */
export function ownershipIn(rulesets: readonly Ruleset[]): (path: string) => Ownership {
  const byPath = rulesets
    .filter(({ on }) => on.includes("pull"))
    .map((ruleset) => ({ ...ruleset, rules: ruleset.rules.filter(({ paths, when }) => paths && !when) }))
    .filter(({ rules }) => rules.some((rule) => rule.require ?? rule.notify));
  const root: Known = { after: new Map() };
  return (path) => {
    let known = root;
    for (const ruleset of byPath) {
      for (const rule of rulesFor(ruleset, path)) known = known.after.get(rule) ?? extended(known, rule);
    }
    known.ownership ??= ownershipFrom(byPath.flatMap((ruleset) => rulesFor(ruleset, path)).filter(speaksOfOwners));
    return known.ownership;
  };
}
