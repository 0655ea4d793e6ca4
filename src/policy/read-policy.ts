import { ConfigError } from "../model/errors.ts";
import type { ForgeKind } from "../model/facts.ts";
import type { Finding } from "../model/finding.ts";
import type { PersonSettings, Policy } from "../model/policy.ts";
import { attributesReader } from "./attributes.ts";
import { OWN_DEFAULTS, OWN_RULESET, TOOL_DEFAULTS } from "./defaults.ts";
import { ownersReader } from "./owners/index.ts";
import type { PolicyPart, ReadContext, Reader, SettingsKey } from "./reader.ts";
import { toolReaders } from "./tools/index.ts";
import type { ToolInputs } from "./tools/inputs.ts";
import { usherReader } from "./usher/index.ts";

/** Where two disagree on a setting the later wins, so our own file has the last word. */
const READERS: readonly Reader[] = [attributesReader, ownersReader, ...toolReaders, usherReader];

export type PolicyRequest = Omit<ReadContext, "report">;

export function policyPaths(forge: ForgeKind, inputs: ToolInputs): string[] {
  return [...new Set(READERS.flatMap((reader) => reader.paths(forge, inputs)))];
}

export function isPolicyPath(path: string, forge: ForgeKind, inputs: ToolInputs): boolean {
  const name = path.slice(path.lastIndexOf("/") + 1);
  return READERS.some((reader) => reader.anywhere?.includes(name) || reader.paths(forge, inputs).includes(path));
}

/** What each format found, before they are put together. */
export async function readParts(request: PolicyRequest): Promise<{ parts: PolicyPart[]; findings: Finding[] }> {
  const results = await Promise.all(
    READERS.map(async (reader) => {
      const findings: Finding[] = [];
      const part = await reader.read({ ...request, report: (finding) => findings.push(finding) });
      return {
        part,
        findings: findings.sort(
          (a, b) => Number(a.file > b.file) - Number(a.file < b.file) || (a.line ?? 0) - (b.line ?? 0),
        ),
      };
    }),
  );
  return { parts: results.flatMap(({ part }) => part ?? []), findings: results.flatMap(({ findings }) => findings) };
}

export function combineParts(parts: readonly PolicyPart[], findings: readonly Finding[]): Policy {
  const has = (kind: PolicyPart["kind"]): boolean => parts.some((part) => part.kind === kind);
  const toolsOnly = has("tool") && !has("own");
  const people = new Map<string, PersonSettings>();
  for (const [login, settings] of parts.flatMap((part) => [...(part.people ?? [])])) {
    people.set(login, { ...people.get(login), ...settings });
  }
  // After a migration the old file may still be there, and must not overrule edits to the rules that replace it.
  const own = parts.flatMap((part) => (part.kind === "own" ? part.rulesets.map(({ name }) => name) : []));
  const inForce = ({ kind, rulesets }: PolicyPart): Policy["rulesets"] =>
    rulesets.filter(({ name }) => kind !== "tool" || !own.includes(name));
  // Draws count earlier picks. Our top-level rules go first, so that rules keep their place when they are migrated.
  const rulesets = [...parts.flatMap(inForce), ...(toolsOnly || has("own") ? [] : [OWN_RULESET])];
  const defaults = toolsOnly ? TOOL_DEFAULTS : OWN_DEFAULTS;
  const merged = <Key extends SettingsKey>(key: Key): Policy[Key] =>
    Object.assign({}, defaults[key], ...parts.map((part) => part[key]));
  return {
    sources: parts.flatMap((part) => part.sources),
    findings,
    rulesets: rulesets.toSorted((a, b) => Number(b.name === OWN_RULESET.name) - Number(a.name === OWN_RULESET.name)),
    people,
    reviewers: merged("reviewers"),
    gate: merged("gate"),
    risk: { ...merged("risk"), generated: parts.flatMap((part) => part.risk?.generated ?? []) },
    comment: merged("comment"),
    labels: merged("labels"),
    backport: merged("backport"),
    turn: parts.findLast((part) => "turn" in part)?.turn ?? defaults.turn,
    approve: parts.findLast((part) => "approve" in part)?.approve,
    merge: parts.findLast((part) => "merge" in part)?.merge,
  };
}

/** The policy as far as it can be read, with all findings. For lint; nothing may act on it. */
export async function inspectPolicy(request: PolicyRequest): Promise<Policy> {
  const { parts, findings } = await readParts(request);
  return combineParts(parts, findings);
}

export async function readPolicy(request: PolicyRequest): Promise<Policy> {
  const policy = await inspectPolicy(request);
  const fatal = policy.findings.filter((finding) => finding.severity === "fatal");
  if (fatal.length > 0) throw new ConfigError(fatal);
  return policy;
}
