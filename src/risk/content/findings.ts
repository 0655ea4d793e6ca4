import { align, surplus } from "./align.ts";
import { roughTokens, type Sides } from "./edit.ts";
import type { EditReport, HarmlessKind, Hazard } from "./report.ts";

/** What the reader of one kind of file found. The checks that every file gets are added afterwards. */
export interface Findings extends Omit<EditReport, "language" | "harmless"> {
  /** What the whole edit amounts to, hazards aside. */
  readonly amountsTo?: readonly HarmlessKind[];
}

/** Thrown by a reader that cannot go on. The message reads on from the path. */
export class Unreadable extends Error {}

export function onlyHarmless(amountsTo: readonly HarmlessKind[], hazards: readonly Hazard[] = []): Findings {
  return { amountsTo, hazards, changedCode: "", context: [], changedTokens: 0 };
}

const REWRITTEN = 100;

export function countChangedTokens({ before, after }: Sides<string>): number {
  const [old, fresh] = [roughTokens(before), roughTokens(after)];
  // Texts that differ this much were rewritten, and a diff would spend long on matching their brackets.
  if (surplus(old, fresh).length + surplus(fresh, old).length > REWRITTEN) return old.length + fresh.length;
  const runs = align(old, fresh);
  return runs.reduce((sum, run) => sum + run.before.end - run.before.start + run.after.end - run.after.start, 0);
}

/** Old and new lines as one text, without indentation or empty lines. */
export function joinCode({ before, after }: Sides<string>): string {
  const lines = `${before}\n${after}`.split("\n").map((line) => line.trim());
  return lines.filter((line) => line !== "").join("\n");
}
