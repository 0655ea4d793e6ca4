import type { WorkflowRun } from "../forge/extras.ts";

/** The finished runs that a newer one of the same pull request has replaced. One that could be either of two's stays. */
export function staleRuns(runs: readonly WorkflowRun[]): { readonly id: string; readonly pull: number }[] {
  const newestFirst = runs.toSorted(
    (a, b) => Date.parse(b.createdAt) - Date.parse(a.createdAt) || Number(b.id) - Number(a.id),
  );
  const hasNewer = new Set<number>();
  return newestFirst.flatMap(({ id, finished, pulls: [pull, ...others] }) => {
    if (pull === undefined || others.length > 0) return [];
    const stale = finished && hasNewer.has(pull);
    hasNewer.add(pull);
    return stale ? [{ id, pull }] : [];
  });
}
