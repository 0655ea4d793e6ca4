import { touchedPaths } from "../model/change.ts";
import type { Facts } from "../model/facts.ts";
import { SIZES, tierAtLeast } from "../model/risk.ts";
import type { Condition } from "../model/rules.ts";
import { matchesBranch, matchesPath } from "../policy/match/index.ts";
import { isBot, isGroup, loginsOf, standsFor } from "./people.ts";

/** Undefined when the facts do not say, as with a team that cannot be read. */
export type Truth = boolean | undefined;

const every = (truths: readonly Truth[]): Truth =>
  truths.includes(false) ? false : truths.includes(undefined) ? undefined : true;
const not = (truth: Truth): Truth => (truth === undefined ? undefined : !truth);
const some = (truths: readonly Truth[]): Truth => not(every(truths.map(not)));

type Tests = { readonly [Key in keyof Required<Condition>]: (wanted: Required<Condition>[Key], facts: Facts) => Truth };

const pullOf = ({ subject }: Facts) => (subject.kind === "pull" ? subject : undefined);
const onBranch = (patterns: readonly string[], branch?: string): boolean =>
  branch !== undefined && patterns.some((pattern) => matchesBranch(pattern, branch));

const TESTS: Tests = {
  paths: (patterns, { change }) => touchedPaths(change).some((path) => matchesPath(patterns, path)),
  onlyPaths: (patterns, { change }) =>
    change.files.length > 0 && touchedPaths(change).every((path) => matchesPath(patterns, path)),
  authors: (names, facts) =>
    some(names.map((name) => loginsOf(facts, name) && standsFor(facts, [name], facts.subject.author))),
  labels: (labels, { subject }) =>
    subject.labels.some((label) => labels.some((wanted) => wanted.toLowerCase() === label.toLowerCase())),
  exactLabels: (labels, { subject }) => subject.labels.some((label) => labels.includes(label)),
  base: (patterns, facts) =>
    onBranch(patterns, pullOf(facts)?.base.branch) || onBranch(patterns, pullOf(facts)?.trunk?.branch),
  head: (patterns, facts) => onBranch(patterns, pullOf(facts)?.head.branch),
  title: ({ contains, matchCase }, { subject }) => {
    const fold = (text: string): string => (matchCase ? text : text.toLowerCase());
    return contains.some((word) => fold(subject.title).includes(fold(word)));
  },
  size: (floor, { size }) => SIZES.indexOf(size) >= SIZES.indexOf(floor),
  risk: (floor, { risk }) => risk && tierAtLeast(risk.tier, floor),
  netLines: ({ atLeast, except }, { change }) =>
    change.files.reduce(
      (sum, file) => sum + (matchesPath(except, file.path) ? 0 : file.additions - file.deletions),
      0,
    ) >= atLeast,
  draft: (wanted, facts) => (pullOf(facts)?.draft ?? false) === wanted,
  bot: (wanted, { subject }) => subject.authorIsBot === wanted,
  fork: (wanted, facts) => (pullOf(facts)?.fork ?? false) === wanted,
  member: (wanted, facts) => (wanted ? pullOf(facts)?.authorIsMember : not(pullOf(facts)?.authorIsMember)),
  requested: (whom, facts) =>
    !facts.force &&
    (pullOf(facts)?.requested ?? []).some(
      ({ name, asCodeOwner }) => !isBot(facts, name) && (whom === "anyone" || !(asCodeOwner || isGroup(facts, name))),
    ),
  any: (conditions, facts) => some(conditions.map((condition) => holds(condition, facts))),
  all: (conditions, facts) => every(conditions.map((condition) => holds(condition, facts))),
  not: (condition, facts) => not(holds(condition, facts)),
};

function test<Key extends keyof Condition>(
  key: Key,
  wanted: Required<Condition>[Key] | undefined,
  facts: Facts,
): Truth {
  return wanted === undefined ? true : TESTS[key](wanted, facts);
}

export function holds(condition: Condition | undefined, facts: Facts): Truth {
  if (!condition) return true;
  return every((Object.keys(condition) as (keyof Condition)[]).map((key) => test(key, condition[key], facts)));
}

/** A condition and all those within it. */
export function unfold(condition: Condition | undefined): Condition[] {
  if (!condition) return [];
  return [condition, ...[...(condition.any ?? []), ...(condition.all ?? []), condition.not].flatMap(unfold)];
}
