import type { Action } from "../model/actions.ts";
import type { Facts } from "../model/facts.ts";
import type { Policy } from "../model/policy.ts";
import { SIZES, TIERS } from "../model/risk.ts";
import type { Activity } from "./applying.ts";

export const hasLabel = (labels: readonly string[], label: string): boolean =>
  labels.some((other) => other.toLowerCase() === label.toLowerCase());

export function decideLabels({ labels: settings }: Policy, facts: Facts, activity: Activity): Action[] {
  const { labels, removed } = facts.subject;
  const wanted: string[] = [];
  const managed: string[] = [];
  if (activity.own && settings.risk && facts.risk) {
    wanted.push(`risk: ${facts.risk.tier}`);
    managed.push(...TIERS.map((tier) => `risk: ${tier}`));
  }
  if (activity.own && settings.size) {
    wanted.push(`size: ${facts.size}`);
    managed.push(...SIZES.map((size) => `size: ${size}`));
  }
  if (settings.fromIssues && activity.idle === null && !facts.quiet) {
    const unwanted = [...settings.fromIssues.except, ...managed, ...(removed?.labels ?? [])];
    const linked = facts.linkedIssues.flatMap((issue) => (issue.open ? issue.labels : []));
    wanted.push(...new Set(linked.filter((label) => !hasLabel(unwanted, label))));
  }

  const add = wanted.filter((label) => !hasLabel(labels, label));
  const remove = labels.filter((label) => hasLabel(managed, label) && !hasLabel(wanted, label));
  return [
    ...(remove.length > 0 ? [{ type: "remove-labels", labels: remove } as const] : []),
    ...(add.length > 0 ? [{ type: "add-labels", labels: add } as const] : []),
  ];
}
