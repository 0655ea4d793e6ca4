import type { Name } from "../../model/names.ts";
import type { Draw, Skip } from "../../model/rules.ts";
import type { PolicyPart, ReadContext } from "../reader.ts";

/** How most of the replaced tools pick: at random, whoever the forge accepts, however busy. */
export const BY_LOT = { strategy: "random", teams: "whole", access: "read", evenIfBusy: true } satisfies Partial<Draw>;

export const ownerOf = ({ repository }: Pick<ReadContext, "repository">): string =>
  repository.slice(0, repository.lastIndexOf("/"));

/** A path from an input, as the repository spells it. */
export const inRepository = (written: string): string => written.replaceAll("\\", "/").replace(/^(\.?\/)+/, "");

/** A tool that is in use and has no rules. */
export function idle(name: string): PolicyPart {
  return { kind: "tool", sources: [], rulesets: [{ name, on: ["pull"], skip: [], rules: [] }] };
}

/** Whoever names a tool's file wants that tool, so its absence must not switch usher's own defaults on. */
export function missingFile(name: string, file: string, { report }: Pick<ReadContext, "report">): PolicyPart {
  report({ file, severity: "warning", problem: `there is no such file, so ${name} asks nobody` });
  return idle(name);
}

export function skipTitle(word: string, matchCase: boolean): Skip {
  return { when: { title: { contains: [word], matchCase } }, reason: `its title contains "${word}"` };
}

/** A Policy holds no groups. A reader may pass on what its file calls them, for a migrated file to use again. */
export type ToolPart = PolicyPart & { readonly groups?: ReadonlyMap<string, readonly Name[]> };
