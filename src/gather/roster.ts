import { applyingRules, rulesetsInForce } from "../decide/applying.ts";
import type { Roster } from "../decide/people.ts";
import { usableKnowledge } from "../decide/reviewers/knowledge.ts";
import type { Directory } from "../forge/forge.ts";
import { touchedPaths } from "../model/change.ts";
import type { Facts } from "../model/facts.ts";
import { isBotLogin, isEmail, isRole, isStandIn, isTeam, keyOf, type Name } from "../model/names.ts";
import type { Policy } from "../model/policy.ts";
import type { Rule } from "../model/rules.ts";
import { drawsOf, type Needs } from "./needs.ts";

const keys = (names: readonly Name[]): string[] => [...new Set(names.filter((name) => !isStandIn(name)).map(keyOf))];

/** Rules that could apply, whatever their conditions turn out to be. Conditions on teams need this roster first. */
function possibleRules(policy: Policy, facts: Facts): Rule[] {
  const paths = [...new Set([...touchedPaths(facts.change), ...[...facts.changedSince.values()].flat()])];
  const unconditional = rulesetsInForce(policy, facts).map((ruleset) =>
    ruleset.rules.some(({ when }) => when)
      ? { ...ruleset, rules: ruleset.rules.map((rule) => ({ ...rule, when: undefined, section: undefined })) }
      : ruleset,
  );
  return applyingRules(unconditional, facts, paths).map(({ rule }) => rule);
}

function involvedNames({ subject, originalReviewers }: Facts, policy: Policy, judged: boolean): string[] {
  if (subject.kind === "issue") return [];
  const author = policy.approve || policy.gate.selfApproval !== "never" ? [subject.author] : [];
  const asked = judged || policy.turn ? [...subject.requested, ...subject.requestEvents].map(({ name }) => name) : [];
  return [
    ...author,
    ...asked,
    ...subject.reviews.filter(({ bot }) => !bot).map((review) => review.author),
    ...originalReviewers,
  ];
}

/** Looks up everyone whom the rules that may apply name, and everyone on the pull request. */
export async function lookUpRoster(directory: Directory, policy: Policy, facts: Facts, needs: Needs): Promise<Roster> {
  const rules = possibleRules(policy, facts);
  const draws = rules.flatMap(drawsOf);
  const required = rules.flatMap(({ require }) => [...(require?.from ?? []), ...(require?.orOneOf ?? [])]);
  const picksMembers = (teams = policy.reviewers.teams): boolean =>
    teams === "members" || !facts.capabilities.requestTeams;
  const drawnFrom = [
    ...(picksMembers() ? required : required.filter(isRole)),
    ...rules.flatMap(({ request }) => (request && picksMembers(request.teams) ? request.from : [])),
    ...rules.flatMap(({ assign }) => (assign?.teams === "whole" ? [] : (assign?.from ?? []))),
  ];
  const withMembers = keys([
    ...required,
    ...drawnFrom,
    ...needs.authors,
    ...policy.reviewers.exclude,
    ...(policy.gate.bypass?.users ?? []),
  ]);
  const validated =
    policy.comment.noAccess === "all" ? policy.rulesets.flatMap((ruleset) => ruleset.rules.flatMap(drawsOf)) : [];
  const askable = keys([...required, ...[...draws, ...validated].flatMap(({ from }) => from)]);
  const mentioned = keys(rules.flatMap(({ notify }) => notify ?? []));
  const addresses = [...new Set([...withMembers, ...askable, ...mentioned])].filter(isEmail);

  const suggested = facts.subject.kind === "pull" && needs.busy ? facts.subject.suggested : [];
  const known = keys([...askable, ...involvedNames(facts, policy, required.length > 0), ...suggested]);
  const [people, fullTeams, bareTeams, found] = await Promise.all([
    lookUpPeople(directory, known, needs),
    directory.teams(
      withMembers.filter((name) => !isEmail(name)),
      { members: true },
    ),
    directory.teams(
      askable.filter((name) => !isEmail(name) && !withMembers.includes(name)),
      { members: false },
    ),
    directory.logins(addresses.map((email) => ({ email }))),
  ]);

  const teams = new Map([...bareTeams, ...fullTeams]);
  const declared = [...policy.people].flatMap(([login, { emails = [] }]) =>
    emails.map((email) => [keyOf(email), login] as const),
  );
  const logins = new Map([...found, ...declared]);
  const revealed = [
    ...keys(drawnFrom).flatMap((name) => teams.get(name)?.members ?? []),
    ...addresses.flatMap((email) => logins.get(email) ?? []),
  ];
  return { people: new Map([...people, ...(await lookUpPeople(directory, revealed, needs))]), teams, logins };
}

function lookUpPeople(directory: Directory, names: readonly Name[], { busy }: Needs): ReturnType<Directory["people"]> {
  const logins = keys(names).filter((name) => !isEmail(name) && !isTeam(name) && !isRole(name) && !isBotLogin(name));
  return directory.people(logins, { busy });
}

/** Adds those whom history or declared expertise puts forward. */
export async function lookUpExperts(
  directory: Directory,
  policy: Policy,
  facts: Facts,
  needs: Needs,
): Promise<Facts["people"]> {
  const logins = [...facts.experts, ...usableKnowledge(policy, facts)].flatMap(({ login }) => login ?? []);
  const unknown =
    policy.reviewers.count === 0 && !policy.reviewers.history
      ? []
      : logins.filter((login) => !facts.people.has(keyOf(login)));
  return new Map([...facts.people, ...(await lookUpPeople(directory, unknown, needs))]);
}
