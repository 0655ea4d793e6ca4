import { type Finding, formatOrigin, type Origin } from "../../model/finding.ts";
import type { Condition, Rule, Ruleset, Skip } from "../../model/rules.ts";
import { DEFAULT_SKIPS, OWN_RULESET } from "../defaults.ts";
import type { DataFile, KeyPath } from "../document.ts";
import type { Expand } from "./groups.ts";
import type { RuleConfig } from "./rule-schema.ts";
import type { Config } from "./schema.ts";

interface Context {
  readonly data: DataFile;
  readonly expand: Expand;
  report(finding: Finding): void;
}

function expandCondition(when: Condition, expand: Expand): Condition {
  const each = (inner: Condition): Condition => expandCondition(inner, expand);
  return {
    ...when,
    ...(when.authors && { authors: expand(when.authors) }),
    ...(when.any && { any: when.any.map(each) }),
    ...(when.all && { all: when.all.map(each) }),
    ...(when.not && { not: each(when.not) }),
  };
}

function compileRule(config: RuleConfig, origin: Origin, { expand, report }: Context): Rule[] {
  const { when: { paths, ...when } = {}, require, request, assign, notify, ...words } = config;
  const scope = {
    origin,
    name: words.name,
    paths,
    when: Object.keys(when).length > 0 ? expandCondition(when, expand) : undefined,
  };
  const rule: Rule = {
    ...words,
    ...scope,
    request: request && { ...request, from: expand(request.from) },
    assign: assign && { ...assign, from: expand(assign.from) },
    notify: notify && expand(notify),
  };
  if (!require) return [rule];

  const { approvals } = require;
  const shared = { ...require, from: expand(require.from), orOneOf: require.orOneOf && expand(require.orOneOf) };
  if (shared.from.length === 0) {
    report({
      ...origin,
      severity: "fatal",
      problem: "the rule requires approval from an empty group",
      hint: "give the group members",
    });
  }
  if (approvals !== "all") return [{ ...rule, require: { ...shared, approvals } }];
  if (words.section !== undefined) {
    report({
      ...origin,
      severity: "fatal",
      problem: '"approvals: all" cannot stand in a section',
      hint: "give each name a section",
    });
  }
  return shared.from.map((name, index) => ({
    ...(index === 0 ? rule : scope),
    require: { ...shared, from: [name], approvals: 1 },
  }));
}

export function compileRulesets(config: Config, context: Context): Ruleset[] {
  const { data, expand } = context;
  const rulesAt = (path: KeyPath, rules: Config["rules"]): Rule[] =>
    (rules ?? []).flatMap((rule, index) => compileRule(rule, data.at([...path, "rules", index]), context));
  const skipsAt = (path: KeyPath, skips: Config["skip"]): Skip[] | undefined =>
    skips?.map(({ when, reason }, index) => ({
      when: expandCondition(when, expand),
      reason: reason ?? `${formatOrigin(data.at([...path, "skip", index]))} says so`,
    }));

  return [
    { ...OWN_RULESET, skip: skipsAt([], config.skip) ?? DEFAULT_SKIPS, rules: rulesAt([], config.rules) },
    ...(config.rulesets ?? []).map((ruleset, index) => ({
      ...ruleset,
      on: ruleset.on ?? OWN_RULESET.on,
      skip: skipsAt(["rulesets", index], ruleset.skip),
      rules: rulesAt(["rulesets", index], ruleset.rules),
    })),
  ];
}
