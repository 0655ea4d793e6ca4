import { isDeepStrictEqual } from "node:util";
import type { Policy } from "../../model/policy.ts";
import { FEATURE_DEFAULTS, SILENT } from "../defaults.ts";

function differing(wanted: object, given: object = {}): Record<string, unknown> | undefined {
  const entries = Object.entries(wanted).filter(([key, value]) => !isDeepStrictEqual(value, Reflect.get(given, key)));
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

/** `true` stands for a feature with its defaults. */
const feature = (settings: object | undefined, defaults: object): object | boolean =>
  settings !== undefined && (differing(settings, defaults) ?? true);

/** Each section as usher.yml spells it, with every key. */
function sections({ reviewers, gate, risk, comment, labels, backport }: Policy): Record<string, object> {
  return {
    reviewers: {
      ...reviewers,
      strategyByBase: Object.fromEntries(reviewers.strategyByBase.map(({ base, strategy }) => [base, strategy])),
    },
    gate: { ...gate, bypass: feature(gate.bypass, FEATURE_DEFAULTS.bypass) },
    risk: {
      ...risk,
      paths: Object.fromEntries(risk.paths.map(({ pattern, tier }) => [pattern.text, tier])),
      secondOpinion: feature(risk.secondOpinion, FEATURE_DEFAULTS.secondOpinion),
    },
    comment,
    labels: { ...labels, fromIssues: feature(labels.fromIssues, FEATURE_DEFAULTS.fromIssues) },
    backport,
  };
}

const switches = ({ turn, approve, merge }: Policy): object => ({
  turn,
  approve: approve ?? false,
  merge: feature(merge, FEATURE_DEFAULTS.merge),
});

/** What usher.yml must state, rules aside, to get from the policy that holds without it to the wanted one. */
export function settingsConfig(wanted: Policy, given: Policy): Record<string, unknown> {
  const before = sections(given);
  const people = [...wanted.people].flatMap(([login, settings]) => {
    const stated = differing(settings, given.people.get(login));
    return stated ? [[login, stated]] : [];
  });
  const config = Object.entries({
    people: people.length > 0 ? Object.fromEntries(people) : undefined,
    ...Object.fromEntries(
      Object.entries(sections(wanted)).map(([key, section]) => [key, differing(section, before[key])]),
    ),
    ...(!differing(wanted.comment, SILENT) && differing(given.comment, SILENT) && { comment: false }),
    ...differing(switches(wanted), switches(given)),
  });
  return Object.fromEntries(config.filter(([, value]) => value !== undefined));
}
