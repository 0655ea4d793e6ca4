import type { Facts } from "../../model/facts.ts";
import { includesName, keyOf, sameName } from "../../model/names.ts";
import type { Policy } from "../../model/policy.ts";
import type { Draw } from "../../model/rules.ts";
import { counted } from "../../render/words.ts";
import { accessOf, isBot, isGroup, standsFor } from "../people.ts";

/** Why someone is not asked. A `busy` owner is asked all the same when nobody else can approve. */
export interface Bar {
  readonly kind: "never" | "access" | "busy";
  /** Reads on from the name. */
  readonly reason: string;
}

function whyBusy(login: string, policy: Policy, facts: Facts): string | undefined {
  const key = keyOf(login);
  const { awayUntil, maxLoad = policy.reviewers.maxLoad } = policy.people.get(key) ?? {};
  const load = facts.load.get(key) ?? 0;
  if (awayUntil && new Date(facts.now).toISOString().slice(0, 10) <= awayUntil) return `is away until ${awayUntil}`;
  if (facts.away.has(key)) return "is away, by the calendar";
  if (facts.people.get(key)?.busy) return "is marked busy";
  return maxLoad !== undefined && load >= maxLoad
    ? `is at the load limit with ${counted(load, "open review")}`
    : undefined;
}

export function barOf(
  name: string,
  terms: Pick<Draw, "access" | "evenIfBusy">,
  policy: Policy,
  facts: Facts,
): Bar | undefined {
  const { exclude } = policy.reviewers;
  const group = isGroup(facts, name);
  const access = group ? facts.teams.get(keyOf(name))?.access : accessOf(facts, name);
  if (sameName(name, facts.subject.author)) return { kind: "never", reason: "is the author" };
  if (isBot(facts, name)) return { kind: "never", reason: "is a bot" };
  if (includesName(exclude, name) || standsFor(facts, exclude, name)) return { kind: "never", reason: "is excluded" };
  if (access === "none") return { kind: "access", reason: "has no access to the repository" };
  if (access === "read" && terms.access !== "read") return { kind: "access", reason: "has no write access" };
  if (includesName(facts.setbacks.refused, name)) return { kind: "access", reason: "was refused by the forge" };
  const busy = group || terms.evenIfBusy ? undefined : whyBusy(name, policy, facts);
  return busy ? { kind: "busy", reason: busy } : undefined;
}
