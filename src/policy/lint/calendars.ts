import { whoIsAway } from "../../gather/calendar.ts";
import { ConfigError } from "../../model/errors.ts";
import type { Policy } from "../../model/policy.ts";
import type { FileSource } from "../../model/repo.ts";
import type { Lint } from "./index.ts";

/** Reads each calendar as a run would, one at a time so that every bad one is found. */
export async function lintCalendars(policy: Policy, files: FileSource): Promise<Lint[]> {
  const named = [policy.reviewers, ...policy.people.values()].flatMap(({ calendar }) => calendar ?? []);
  const found = [...new Set(named)].map(async (calendar): Promise<Lint[]> => {
    const alone = { ...policy, people: new Map(), reviewers: { ...policy.reviewers, calendar } };
    try {
      await whoIsAway(alone, files, new Date().toISOString());
      return [];
    } catch (error) {
      if (!(error instanceof ConfigError)) throw error;
      return error.findings.map((finding) => ({ ...finding, severity: "error", check: "calendar" }));
    }
  });
  return (await Promise.all(found)).flat();
}
