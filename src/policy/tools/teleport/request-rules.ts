import { includesName, type Name, STAND_IN } from "../../../model/names.ts";
import type { Draw, PathPattern, Rule } from "../../../model/rules.ts";
import { all, not, provided, type Test } from "./conditions.ts";
import type { Reviewer, Roster } from "./roster.ts";

const pathsOf = ({ exceptions }: Reviewer, prefixes: readonly string[]): PathPattern[] => [
  ...prefixes.map((text) => ({ syntax: "prefix", text }) as const),
  ...exceptions,
];

/** The bot's assign. Those already asked count in every draw, so each asks only for what is missing. */
export function requestRules({ origin, code, docs, admins, omitFromCode, omitFromDocs, is }: Roster): Rule[] {
  const ask = (name: string, test: Test, draw: Draw, paths?: PathPattern[]): Rule[] =>
    draw.from.length > 0
      ? provided(test, { origin, name, paths, request: { ...draw, strategy: "random", evenIfBusy: true } })
      : [];
  const askable = (name: Name): boolean => !includesName(omitFromCode, name);
  const reviewers = code.filter(({ name }) => askable(name));
  const preferring = reviewers.filter(({ prefixes }) => prefixes.length > 0);
  const freeAdmins = admins.filter(askable);
  const inside = all(is.named, is.code);
  const outside = all(not(is.named), is.code);

  const fromGroup = (pool: string, owners: boolean): Rule[] => {
    const preferred = preferring.filter(({ owner }) => owner === owners);
    const from = reviewers
      .filter(({ owner, preferredOnly }) => owner === owners && !preferredOnly)
      .map(({ name }) => name);
    return [
      ...preferred.flatMap((one) =>
        one.prefixes.flatMap((prefix) =>
          ask(prefix, inside, { from: [one.name], count: 1, pool: `${pool} for ${prefix}` }, pathsOf(one, [prefix])),
        ),
      ),
      ...ask(pool, inside, { from, count: 1, pool }),
      // Once drawn for their own paths, they fill their group's place.
      ...preferred
        .filter(({ preferredOnly }) => preferredOnly)
        .flatMap((one) => ask(pool, inside, { from: [one.name], count: 1, pool }, pathsOf(one, one.prefixes))),
    ];
  };

  const half = Math.floor(freeAdmins.length / 2);
  return [
    ...ask("a backport", is.backport, { from: [STAND_IN.originalReviewers] }),
    ...ask("docs", is.docs, { from: docs.filter((name) => !includesName(omitFromDocs, name)), pool: "docs" }),
    ...preferring.flatMap((one) =>
      ask("docs", is.docs, { from: [one.name], pool: "docs" }, pathsOf(one, one.prefixes)),
    ),
    ...ask("docs", is.docs, { from: freeAdmins, pool: "docs", fallback: true }),
    ...fromGroup("group 1", true),
    ...fromGroup("group 2", false),
    ...[freeAdmins.slice(0, half), freeAdmins.slice(half)].flatMap((from) =>
      ask("an outside author", outside, { from, count: 1 }),
    ),
    ...ask("an outside author", outside, { from: freeAdmins, count: 2 }),
    ...ask("an empty change", is.empty, { from: freeAdmins }),
  ];
}
