import type { Environment } from "../environment.ts";
import type { Mirror } from "../git/mirror.ts";
import { ForgeError } from "../model/errors.ts";
import { sameName } from "../model/names.ts";
import type { Subject } from "../model/pull.ts";
import { untilSuccess } from "../once.ts";
import type { Forge } from "./forge.ts";
import type { Source } from "./source.ts";

/** A forge, and the clone that is made or completed the first time that contents are needed. */
export interface Hosting {
  readonly forge: Forge;
  mirror(): Promise<Mirror>;
}

export function hostingOf(forge: Forge, cwd: string, env: Environment): Hosting {
  return {
    forge,
    mirror: untilSuccess(async () => (await import("../git/mirror.ts")).openMirror(forge.remote, cwd, env)),
  };
}

async function reviewersOf(forge: Forge, number: number): Promise<string[]> {
  try {
    const { requested, reviews, author } = await forge.pull(number);
    const names = [
      ...reviews.filter(({ bot }) => !bot).map((review) => review.author),
      ...requested.map(({ name }) => name),
    ];
    return names.filter((name) => !sameName(name, author));
  } catch (error) {
    // The number in a title may as well be an issue's.
    if (error instanceof ForgeError && error.status === 404) return [];
    throw error;
  }
}

export async function hostedSource({ forge, mirror }: Hosting, subject: Subject): Promise<Source> {
  const pull = subject.kind === "pull" ? subject : undefined;
  const { commit: policyCommit } = pull ? (pull.trunk ?? pull.base) : await forge.defaultBranch();
  return {
    kind: forge.kind,
    repository: forge.repository,
    now: new Date().toISOString(),
    offline: false,
    subject,
    authorLabels: [],
    directory: forge,
    policyFiles: forge.files(policyCommit),
    policyCommit,
    warnings: [],
    capabilities: () => forge.capabilities(),
    change: async () => (pull ? forge.change(pull) : { files: [] }),
    async contents(also = []) {
      const clone = await mirror();
      if (pull) await clone.fetchPulls([pull]);
      await clone.fetchIfThere(also);
      return clone.contents();
    },
    linkedIssues: async () => (pull ? forge.linkedIssues(pull) : []),
    readiness: async () => (pull ? forge.readiness(pull) : { ready: false, reason: "it is an issue" }),
    sibling: async (number) => hostedSource({ forge, mirror }, await forge.pull(number)),
    reviewersOf: (number) => reviewersOf(forge, number),
  };
}
