import { isTeam, type Name } from "../../model/names.ts";
import type { Condition, Draw, PathPattern, Requirement, Rule, Ruleset, Skip } from "../../model/rules.ts";

// Rules as usher.yml spells them: the reverse of usher/compile-rules.ts. Keys that are undefined are not written.

export type Spell = (names: readonly Name[]) => string[];

function patternConfig(pattern: PathPattern): string | PathPattern {
  const { syntax, text, negated } = pattern;
  const plainFolder = syntax === "prefix" && /^(\w[\w.-]*\/)+$/.test(text);
  if (!plainFolder && (syntax !== "glob" || text.startsWith("!"))) return pattern;
  return `${negated ? "!" : ""}${plainFolder ? "/" : ""}${text}`;
}

function conditionConfig(when: Condition, spell: Spell): object {
  const { paths, onlyPaths, authors, title, netLines, any, all, not } = when;
  return {
    ...when,
    paths: paths?.map(patternConfig),
    onlyPaths: onlyPaths?.map(patternConfig),
    authors: authors && spell(authors),
    title: title?.matchCase ? title : title?.contains,
    netLines: netLines && { ...netLines, except: netLines.except.map(patternConfig) },
    any: any?.map((inner) => conditionConfig(inner, spell)),
    all: all?.map((inner) => conditionConfig(inner, spell)),
    not: not && conditionConfig(not, spell),
  };
}

/** A rule's `when.paths` are the files that it speaks of, so paths that are a mere condition go one level down. */
function scopeConfig({ paths, when }: Rule, spell: Spell): object | undefined {
  if (!paths && !when) return undefined;
  return conditionConfig({ paths, ...(when?.paths ? { all: [when] } : when) }, spell);
}

const shortened = <Config extends { from: string[] }>(config: Config): Config | string[] =>
  Object.values(config).filter((value) => value !== undefined).length === 1 ? config.from : config;

function requirementConfig({ from, approvals, orOneOf, ...terms }: Requirement, spell: Spell): object {
  return shortened({
    from: spell(from),
    approvals: approvals === 1 ? undefined : approvals,
    orOneOf: orOneOf?.length ? spell(orOneOf) : undefined,
    ...terms,
  });
}

interface Style {
  readonly spell: Spell;
  /** The policy's own way with teams, which a draw need not repeat. */
  readonly teams: Draw["teams"];
}

function drawConfig(
  { from, teams, ...terms }: Draw,
  { spell, teams: usual }: Style,
  effect: "request" | "assign",
): object {
  const needless = effect === "request" ? teams === usual : !from.some(isTeam);
  return shortened({ from: spell(from), ...terms, teams: needless ? undefined : teams });
}

function ruleConfig(rule: Rule, style: Style): object {
  const {
    origin: _origin,
    name,
    section,
    paths: _paths,
    when: _when,
    require,
    request,
    assign,
    notify,
    ...words
  } = rule;
  return {
    name,
    section,
    when: scopeConfig(rule, style.spell),
    require: require && requirementConfig(require, style.spell),
    request: request && drawConfig(request, style, "request"),
    assign: assign && drawConfig(assign, style, "assign"),
    notify: notify && style.spell(notify),
    ...words,
  };
}

export const skipsConfig = (skips: readonly Skip[], spell: Spell): object[] =>
  skips.map(({ when, reason }) => ({ when: conditionConfig(when, spell), reason }));

export function rulesetConfig({ name, on, skip, ignore, rules, ...rest }: Ruleset, style: Style): object {
  return {
    name,
    on: on.join() === "pull" ? undefined : on,
    skip: skip && skipsConfig(skip, style.spell),
    ignore: ignore?.map(patternConfig),
    ...rest,
    rules: rules.map((rule) => ruleConfig(rule, style)),
  };
}
