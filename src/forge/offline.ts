import type { Capabilities, ForgeKind, Person } from "../model/facts.ts";
import type { Directory } from "./forge.ts";

/** What each forge usually can do, for plans made without asking one. */
export const USUAL_CAPABILITIES: Readonly<Record<ForgeKind, Capabilities>> = {
  github: { requestTeams: true, dismissReviews: true, requestChanges: true, maxReviewers: 100, maxAssignees: 10 },
  gitlab: { requestTeams: false, dismissReviews: false, requestChanges: false, maxReviewers: 100, maxAssignees: 100 },
};

/** With no forge to ask, everyone is taken to have write access and nothing else is known. */
export const NO_DIRECTORY: Directory = {
  people: async (logins) => new Map(logins.map((login): [string, Person] => [login, { access: "write" }])),
  teams: async () => new Map(),
  logins: async () => new Map(),
  workload: async () => new Map(),
  recentRequests: async () => [],
  pastReviews: async () => [],
};

/** The login inside a forge's private commit address. */
export function loginInAddress(email: string): string | undefined {
  return (/^(?:\d+\+)?([^@+]+)@users\.noreply\.github\.com$/i.exec(email) ??
    /^\d+-([^@]+)@users\.noreply\.[^@]*gitlab[^@]*$/i.exec(email))?.[1];
}
