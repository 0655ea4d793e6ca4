import { touchedPaths } from "../../model/change.ts";
import type { Facts } from "../../model/facts.ts";
import type { Expert } from "../../model/history.ts";
import { keyOf, sameName } from "../../model/names.ts";
import type { Policy } from "../../model/policy.ts";
import { counted } from "../../render/words.ts";

/** Declared expertise weighs like a strong record in history, and more so the more files it matches. */
const DECLARED_BASE = 0.25;
const DECLARED_BY_SHARE = 0.5;
const SUGGESTED = 0.1;

function declaredExperts({ people }: Policy, facts: Facts): Expert[] {
  const paths = touchedPaths(facts.change);
  return [...people].flatMap(([login, { expertise = [], emails = [] }]) => {
    const wordIn = (path: string): string | undefined =>
      expertise.find((word) => word && path.toLowerCase().includes(word.toLowerCase()));
    const matched = paths.filter(wordIn);
    const [first] = matched;
    if (first === undefined) return [];
    const more = matched.length > 1 ? ` and ${counted(matched.length - 1, "more file")}` : "";
    const score = DECLARED_BASE + (DECLARED_BY_SHARE * matched.length) / paths.length;
    return [
      {
        id: login,
        login,
        emails,
        score,
        reasons: [`declared expertise "${wordIn(first)}" matches ${first}${more}`],
        areas: [],
      },
    ];
  });
}

/** Everyone with a claim to know this change, best first: from history, from the policy and from the forge. */
export function knowledgeOf(policy: Policy, facts: Facts, history: readonly Expert[]): Expert[] {
  const suggested = (facts.subject.kind === "pull" ? facts.subject.suggested : []).map(
    (login): Expert => ({
      id: login,
      login,
      emails: [],
      score: SUGGESTED,
      reasons: ["is suggested by the forge"],
      areas: [],
    }),
  );
  const merged = new Map<string, Expert>();
  for (const expert of [...history, ...declaredExperts(policy, facts), ...suggested]) {
    const known = merged.get(keyOf(expert.id));
    // Two people can share a name; only a login says that they are one.
    if (known && !expert.login) merged.set(`${expert.id} ${expert.emails[0]}`, expert);
    else if (!known) merged.set(keyOf(expert.id), expert);
    else {
      const score = 1 - (1 - known.score) * (1 - expert.score);
      merged.set(keyOf(expert.id), {
        ...known,
        login: expert.login,
        gone: false,
        score,
        reasons: [...known.reasons, ...expert.reasons],
      });
    }
  }
  return [...merged.values()].filter(({ id }) => !sameName(id, facts.subject.author)).sort((a, b) => b.score - a.score);
}

/** What picks may go by. `usher plan` shows history even to a policy that does not use it. */
export function usableKnowledge(policy: Policy, facts: Facts): Expert[] {
  return knowledgeOf(policy, facts, policy.reviewers.history ? facts.experts : []);
}

/** Those who can be put forward: on a forge only someone with a login can be asked. */
export function askableExperts(policy: Policy, facts: Facts): Expert[] {
  return usableKnowledge(policy, facts).filter(
    (expert) => !expert.gone && (expert.login !== undefined || facts.offline),
  );
}
