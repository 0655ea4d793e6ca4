import type { Person, Team } from "../../model/facts.ts";
import { isBotLogin, isRole, isTeam, keyOf } from "../../model/names.ts";
import type { Subject } from "../../model/pull.ts";
import { closedIssues } from "../closing.ts";
import type { Directory } from "../forge.ts";
import { USUAL_CAPABILITIES } from "../offline.ts";
import type { Source } from "../source.ts";
import { MemoryRepo } from "./memory-repo.ts";
import type { Scenario } from "./schema.ts";
import { Timeline } from "./timeline.ts";

function byKey<Value>(record: Readonly<Record<string, Value>>): Map<string, Value> {
  return new Map(Object.entries(record).map(([name, value]) => [keyOf(name), value]));
}

function directoryOf(scenario: Scenario): Directory {
  const people = byKey(scenario.people);
  // A role may be written in the singular or the plural.
  const singular = (name: string): string => (isRole(name) ? name.replace(/s$/i, "") : name);
  const teams = new Map([...byKey(scenario.teams)].map(([name, members]) => [singular(name), members]));
  const person = (login: string): Person => ({
    access: people.get(login)?.access ?? "write",
    busy: people.get(login)?.busy,
  });
  const team = (name: string): Team => {
    const members = teams.get(singular(name));
    return { access: people.get(name)?.access ?? "write", members: members === "unreadable" ? undefined : members };
  };
  return {
    people: async (logins) => new Map(logins.map((login) => [login, person(login)])),
    teams: async (names) =>
      new Map(
        names.filter((name) => teams.has(name) || isTeam(name) || isRole(name)).map((name) => [name, team(name)]),
      ),
    logins: async () =>
      new Map([...people].flatMap(([login, { emails }]) => emails.map((email) => [keyOf(email), login]))),
    // Negative numbers, so that none of these can be the scenario's own pull request.
    workload: async () =>
      new Map(
        [...people].map(([login, { openReviews }]) => [
          login,
          Array.from({ length: Math.min(openReviews, 10_000) }, (_, index) => -1 - index),
        ]),
      ),
    recentRequests: async () =>
      [...people].flatMap(([login, { lastAsked }]) => (lastAsked ? [{ login, number: -1, at: lastAsked }] : [])),
    pastReviews: async () => [],
  };
}

function play(scenario: Scenario): { subject: Subject; repo: MemoryRepo; base: string } {
  const { pull, issue } = scenario;
  if (pull) {
    const timeline = new Timeline(scenario, pull);
    const author = byKey(scenario.people).get(keyOf(pull.author));
    const subject = timeline.result(
      author?.member ?? !(pull.fork || author?.access === "none" || author?.access === "read"),
    );
    return { subject, repo: timeline.repo, base: subject.base.commit };
  }
  if (!issue) throw new TypeError("The schema admits no scenario without a pull or an issue.");
  const repo = new MemoryRepo();
  const subject: Subject = { ...issue, kind: "issue", authorIsBot: isBotLogin(issue.author), ownComments: [] };
  return { subject, repo, base: repo.commit(new Map(Object.entries(scenario.files))) };
}

export function scenarioSource(scenario: Scenario): Source {
  const { forge = "github", repository = "acme/shop", now, pull, experts } = scenario;
  const { subject, repo, base } = play(scenario);
  return {
    kind: forge,
    repository,
    now,
    offline: true,
    subject,
    authorLabels: [],
    directory: directoryOf(scenario),
    policyFiles: repo.files(base),
    policyCommit: base,
    experts: experts.map((id, rank) => ({
      id,
      login: id,
      emails: [],
      score: 0.5 * 0.7 ** rank,
      reasons: ["knows this code, by the scenario"],
      areas: [],
    })),
    warnings: [],
    capabilities: async () => USUAL_CAPABILITIES[forge],
    change: async () => (subject.kind === "pull" ? repo.diff(base, subject.head.commit) : { files: [] }),
    contents: async () => ({ repo }),
    linkedIssues: async () =>
      closedIssues([subject.body, ...(pull?.commits ?? [])]).flatMap((number) => {
        const issue = scenario.issues[number];
        return issue ? [{ number, open: issue.state === "open", labels: issue.labels }] : [];
      }),
    readiness: async () =>
      pull?.checks === "passing" ? { ready: true } : { ready: false, reason: `checks are ${pull?.checks}` },
    reviewersOf: async (number) => scenario.pulls[number]?.reviewers ?? [],
  };
}
