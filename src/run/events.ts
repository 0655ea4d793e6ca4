import type { Environment } from "../environment.ts";
import type { Hosting } from "../forge/hosted.ts";
import { eventTarget, readEvent, type Target } from "../forge/locate.ts";

/** What a CI event asks for. Only numbers and commits are taken from it, as payloads go stale. */
export type EventWork =
  | { readonly kind: "targets"; readonly targets: readonly Target[] }
  | { readonly kind: "merge-group"; readonly target: Target; readonly commit: string }
  | { readonly kind: "none" };

export async function eventWork({ forge }: Hosting, env: Environment): Promise<EventWork> {
  const { merge_group: group, workflow_run: relayed } = Object(await readEvent(env));
  // A queue names its pull request only in the ref.
  const queued = /\/pr-(\d+)-[0-9a-f]+$/.exec(String(group?.head_ref))?.[1];
  if (queued)
    return { kind: "merge-group", target: { kind: "pull", number: Number(queued) }, commit: String(group.head_sha) };
  if (relayed) {
    // The payload's own list of pull requests is empty for forks.
    const numbers = await (await forge.extras()).openPullsAt?.(String(relayed.head_sha));
    return { kind: "targets", targets: (numbers ?? []).map((number) => ({ kind: "pull", number })) };
  }
  const target = await eventTarget(env);
  return target ? { kind: "targets", targets: [target] } : { kind: "none" };
}
