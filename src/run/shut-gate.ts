import { hasRequirements } from "../decide/gate-actions.ts";
import type { Forge } from "../forge/forge.ts";
import type { Source } from "../forge/source.ts";
import type { Session } from "../gather/session.ts";
import { UsherError } from "../model/errors.ts";

const UNJUDGED = "usher failed to judge this; see its log, and run it again";

/**
 * A run starts because something changed: an approval is gone, or the base is another. If it then cannot judge, the
 * green that the commit had before must not stand. Bad input and a wrong policy write nothing.
 */
export async function shutGate(forge: Forge, source: Source, session: Session, cause: unknown): Promise<void> {
  const { subject } = source;
  if (subject.kind !== "pull" || subject.state !== "open" || subject.status?.state !== "success") return;
  if (!session.parts.has("gate") || (cause instanceof UsherError && cause.exitCode === 2)) return;
  const policy = await session.policies.get(source.policyCommit)?.catch(() => undefined);
  if (policy && (policy.gate.status === "never" || !(hasRequirements(policy) || policy.approve))) return;
  await forge
    .perform(subject, { type: "set-status", commit: subject.head.commit, state: "pending", description: UNJUDGED })
    // The first failure is the one to tell.
    .catch(() => {});
}
