import { distinctNames, isTeam, type Name, STAND_IN } from "../../../model/names.ts";
import type { Draw, Rule, Skip } from "../../../model/rules.ts";
import { SKIP_DRAFTS } from "../../defaults.ts";
import { BY_LOT, skipTitle } from "../common.ts";
import type { Field } from "../field.ts";

const KEYS = [
  "addReviewers",
  "addAssignees",
  "reviewers",
  "assignees",
  "numberOfReviewers",
  "numberOfAssignees",
  "useReviewGroups",
  "reviewGroups",
  "useAssigneeGroups",
  "assigneeGroups",
  "skipKeywords",
  "skipUsers",
  "runOnDraft",
  "filterLabels",
  "skipDraft",
  "includeLabels",
  "excludeLabels",
] as const;

type Keys = Record<(typeof KEYS)[number], Field>;

export interface Dialect {
  /** The issue action adds both kinds of people, and uses groups, unless told not to. */
  readonly eager: boolean;
  readonly owner: string;
}

export interface Assignment {
  readonly requests: readonly Rule[];
  readonly assignments: readonly Rule[];
  readonly keywordSkips: readonly Skip[];
  readonly otherSkips: readonly Skip[];
}

interface List {
  readonly field: Field;
  readonly name?: string;
  readonly people: readonly Name[];
  readonly teams: readonly Name[];
}

function listOf(field: Field, { owner }: Dialect, name?: string): List {
  const names = distinctNames(field.names((written) => written.replace(/^.*\//, `${owner}/`)));
  return { field, name, people: names.filter((one) => !isTeam(one)), teams: names.filter(isTeam) };
}

/** The smallest first, so that it is not a larger group's draw that takes its only member. */
function groupsOf(use: Field, map: Field, dialect: Dialect): List[] {
  const wanted = use.flag();
  const groups = map.entries().map(([name, field]) => listOf(field, dialect, `the group ${name}`));
  if (wanted && map.empty) use.say("fatal", "this is on, but no groups are given", "add them, or switch it off");
  if (!(wanted ?? dialect.eager)) return [];
  for (const { field, teams } of groups) {
    if (teams.length > 0) field.say("warning", "a team inside a group is left out", "list its members");
  }
  return groups.sort((a, b) => a.people.length - b.people.length);
}

function draws(lists: readonly List[], number: number | undefined, effect: "request" | "assign"): Rule[] {
  return lists.flatMap(({ field, name, people }) => {
    const draw: Draw = { from: people, count: number || undefined, separate: lists.length > 1 || undefined, ...BY_LOT };
    return people.length > 0 ? [{ origin: field.origin, name, [effect]: draw }] : [];
  });
}

function requestsOf(keys: Keys, flat: List, number: number | undefined, dialect: Dialect): Rule[] {
  const groups = groupsOf(keys.useReviewGroups, keys.reviewGroups, dialect);
  if (!(keys.addReviewers.flag() ?? dialect.eager)) return [];
  const lists = groups.length > 0 ? groups : [flat];
  if (number === undefined && !dialect.eager && lists.some(({ people }) => people.length > 1)) {
    const problem = "with no numberOfReviewers usher asks everyone, where the action draws one person";
    keys.addReviewers.say("note", problem, "add numberOfReviewers: 1 to keep that");
  }
  if (number) keys.numberOfReviewers.say("note", "those already asked count; auto-assign draws anew on each run");
  if (groups.length > 0 || flat.teams.length === 0) return draws(lists, number, "request");
  if (!dialect.eager) flat.field.say("note", "usher asks the teams, as the app does; the action takes them for logins");
  return [{ origin: flat.field.origin, request: { from: flat.teams, ...BY_LOT } }, ...draws(lists, number, "request")];
}

function assignmentsOf(keys: Keys, reviewers: List, reviewerNumber: number | undefined, dialect: Dialect): Rule[] {
  const { addAssignees, assignees, numberOfAssignees } = keys;
  const groups = groupsOf(keys.useAssigneeGroups, keys.assigneeGroups, dialect);
  const flat = assignees.empty ? reviewers : listOf(assignees, dialect);
  const number = numberOfAssignees.count();
  const add = addAssignees.choice("true", "false", "author", "yes", "no", "on", "off");
  if (add === "author") return [{ origin: addAssignees.origin, assign: { from: [STAND_IN.author], ...BY_LOT } }];
  if (!(add === undefined ? dialect.eager : addAssignees.flag())) return [];
  if (number === 0 && reviewerNumber && !dialect.eager) {
    numberOfAssignees.say("note", "0 means everyone, where the action falls back on numberOfReviewers");
  }
  return draws(groups.length > 0 ? groups : [flat], number ?? reviewerNumber, "assign");
}

function filtersOf(keys: Keys): Skip[] {
  const { include, exclude } = keys.filterLabels.keys("include", "exclude");
  const labels = [...include.texts(), ...keys.includeLabels.texts()];
  const authors = keys.skipUsers.names();
  const onDrafts = keys.runOnDraft.flag() ?? keys.skipDraft.flag() === false;
  return [
    ...(onDrafts ? [] : [SKIP_DRAFTS]),
    ...(labels.length > 0
      ? [{ when: { not: { exactLabels: labels } }, reason: `it has none of the labels ${labels.join(", ")}` }]
      : []),
    ...[...exclude.texts(), ...keys.excludeLabels.texts()].map((label) => ({
      when: { exactLabels: [label] },
      reason: `it has the label ${label}`,
    })),
    ...(authors.length > 0 ? [{ when: { authors }, reason: "its author is among those to skip" }] : []),
  ];
}

/** Reads the keys of all three programs. */
export function readAssignment(root: Field, dialect: Dialect): Assignment {
  const keys = root.keys(...KEYS);
  const reviewers = listOf(keys.reviewers, dialect);
  const number = keys.numberOfReviewers.count();
  return {
    requests: requestsOf(keys, reviewers, number, dialect),
    assignments: assignmentsOf(keys, reviewers, number, dialect),
    keywordSkips: keys.skipKeywords.texts().map((word) => skipTitle(word, false)),
    otherSkips: filtersOf(keys),
  };
}
