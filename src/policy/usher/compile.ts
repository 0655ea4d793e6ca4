import type { Finding } from "../../model/finding.ts";
import { keyOf } from "../../model/names.ts";
import type { CommentSettings, PersonSettings } from "../../model/policy.ts";
import { FEATURE_DEFAULTS, SILENT } from "../defaults.ts";
import { type DataFile, readDataFile } from "../document.ts";
import { patternProblem } from "../match/index.ts";
import type { PolicyPart } from "../reader.ts";
import { validate } from "../validate.ts";
import { compileRulesets } from "./compile-rules.ts";
import { groupExpander } from "./groups.ts";
import { toPattern } from "./rule-schema.ts";
import { type Config, configSchema } from "./schema.ts";

type Report = (finding: Finding) => void;

/** A key that the file leaves out stays out, so that it cannot override what another file says. */
function stated<Key extends string, Value, Result>(
  key: Key,
  value: Value | undefined,
  convert: (value: Value) => Result,
): { [K in Key]?: Result } {
  return value === undefined ? {} : ({ [key]: convert(value) } as { [K in Key]: Result });
}

function switched<Settings extends object>(
  defaults: Settings,
): (value: boolean | Partial<Settings>) => Settings | undefined {
  return (value) => (value === false ? undefined : { ...defaults, ...(value === true ? {} : value) });
}

function riskPaths(config: Config, data: DataFile, report: Report): NonNullable<PolicyPart["risk"]>["paths"] {
  return data.keys(["risk", "paths"]).flatMap((written) => {
    const tier = config.risk?.paths?.[written];
    const pattern = toPattern(written);
    const problem = pattern.negated ? "a pattern cannot be negated here" : patternProblem(pattern);
    if (problem)
      report({ ...data.at(["risk", "paths", written]), severity: "fatal", problem: `risk.paths: ${problem}` });
    return tier ? [{ pattern, tier }] : [];
  });
}

function people(config: Config): Map<string, PersonSettings> {
  return new Map(
    Object.entries(config.people ?? {}).map(([login, person]) => {
      const { awayUntil, ...rest } = person ?? {};
      return [keyOf(login), { ...rest, ...(awayUntil && { awayUntil }) }];
    }),
  );
}

function comment(value: Config["comment"]): Partial<CommentSettings> | undefined {
  if (typeof value !== "boolean") return value;
  return value ? undefined : SILENT;
}

export function compileConfig(file: string, bytes: Uint8Array, report: Report): PolicyPart | undefined {
  const data = readDataFile(bytes, { file, report });
  const config = data && validate(configSchema, data, { unknownKeys: "fatal", report });
  if (!data || !config) return undefined;

  const expand = groupExpander(config.groups ?? {});
  const { exclude, strategyByBase, ...reviewers } = config.reviewers ?? {};
  const { unskippable, bypass, ...gate } = config.gate ?? {};
  const { fromIssues, ...labels } = config.labels ?? {};
  const { docs, ...backport } = config.backport ?? {};
  return {
    kind: "own",
    sources: [file],
    rulesets: compileRulesets(config, { data, expand, report }),
    people: people(config),
    reviewers: {
      ...reviewers,
      ...stated("exclude", exclude, expand),
      ...stated("strategyByBase", strategyByBase, (map) =>
        Object.entries(map).map(([base, strategy]) => ({ base, strategy })),
      ),
    },
    gate: {
      ...gate,
      ...stated("unskippable", unskippable, expand),
      ...stated("bypass", bypass, (value) => {
        const settings = switched(FEATURE_DEFAULTS.bypass)(value);
        return settings && { ...settings, users: expand(settings.users) };
      }),
    },
    risk: {
      paths: riskPaths(config, data, report),
      generated: config.risk?.generated ?? [],
      ...stated("secondOpinion", config.risk?.secondOpinion, switched(FEATURE_DEFAULTS.secondOpinion)),
    },
    comment: comment(config.comment),
    labels: { ...labels, ...stated("fromIssues", fromIssues, switched(FEATURE_DEFAULTS.fromIssues)) },
    backport: {
      ...backport,
      ...stated("docs", docs, ({ branches, paths }) => ({ branches, paths: paths ?? FEATURE_DEFAULTS.docsPaths })),
    },
    ...stated("turn", config.turn, Boolean),
    ...stated("approve", config.approve, (approve) => approve || undefined),
    ...stated("merge", config.merge, switched(FEATURE_DEFAULTS.merge)),
  };
}
