import type { Change } from "../../model/change.ts";
import { type RiskReason, TIERS, type Tier } from "../../model/risk.ts";
import { counted } from "../../render/words.ts";
import type { Evidence } from "../evidence.ts";
import { AUTHENTICATION, areasOfPath } from "../places/areas.ts";
import { type Circumstances, type FileVerdict, judgeFile } from "./file.ts";
import { extent, firm, type Note, sensitive } from "./note.ts";

/** The most lines, added and removed, that are still `low`. */
const LOW_LINES = { product: 30, flagged: 80, internal: 150 } as const;
const LOW_FILES = 3;
/** Behaviour that changes in more files or lines than these is `medium-high`, and then `high`. */
const WIDE = { files: 20, lines: 1_000 } as const;
const SWEEPING = { files: 60, lines: 3_000 } as const;
const AUTHENTICATION_REWRITE_LINES = 200;

export interface Verdict {
  readonly tier: Tier;
  readonly files: readonly FileVerdict[];
  /** Riskiest first. */
  readonly reasons: readonly RiskReason[];
}

export function linesOf(files: readonly FileVerdict[]): number {
  return files.reduce((sum, { known: { file } }) => sum + file.additions + file.deletions, 0);
}

function extentNotes(changed: readonly FileVerdict[]): Note[] {
  const lines = linesOf(changed);
  const text = `behaviour may change in ${counted(lines, "line")} of ${counted(changed.length, "file")}`;
  const exceeds = (limit: { files: number; lines: number }): boolean =>
    changed.length > limit.files || lines > limit.lines;
  const share = changed.reduce((sum, file) => sum + linesOf([file]) / LOW_LINES[file.behaviour ?? "product"], 0);
  const product = changed.filter(({ behaviour }) => behaviour !== "internal");
  if (product.length > 0 && exceeds(SWEEPING)) return [extent("high", text)];
  if (product.length > 0 && exceeds(WIDE)) return [extent("medium-high", text)];
  if (share <= 1 && product.length <= LOW_FILES && changed.length <= 2 * LOW_FILES) return [];
  const largest = changed.reduce((a, b) => (linesOf([b]) > linesOf([a]) ? b : a)).known.file.path;
  const own =
    changed.length === 1
      ? `changes ${counted(lines, "line")}, too many to pass unseen`
      : `is the largest part of a change in which ${text}`;
  return [{ ...extent("medium", own), path: largest }];
}

function authenticationNotes(changed: readonly FileVerdict[]): Note[] {
  const files = changed.filter(({ known }) => areasOfPath(known.file.path).some(({ area }) => area === AUTHENTICATION));
  const has = (status: string): boolean => files.some(({ known }) => known.file.status === status);
  if (linesOf(files) <= AUTHENTICATION_REWRITE_LINES && !(has("added") && has("deleted"))) return [];
  return [{ ...sensitive("high", "is part of a reworking of authentication"), path: files[0]?.known.file.path }];
}

function gaps(change: Change, { unread }: Evidence): Note[] {
  return [
    change.incomplete ? [firm("medium", `the change is not known in full: ${change.incomplete}`, "shown")] : [],
    change.files.length === 0 ? [firm("very-low", "no file changes, so there is nothing to approve", "shown")] : [],
    // Reading could have found up to `medium-high` in any file, and more files must never mean a lower tier.
    unread
      ? [firm(unread.tooLarge ? "medium-high" : "low", `the contents were not read: ${unread.cause}`, "shown")]
      : [],
  ].flat();
}

/** The riskiest part sets the tier. */
export function judgeChange(
  change: Change,
  evidence: Evidence,
  around: Omit<Circumstances, "newTests" | "tooLarge">,
): Verdict {
  const newTests = evidence.files
    .filter(({ role, file }) => role === "test" && file.status === "added")
    .map(({ file }) => file.path);
  const circumstances = { ...around, newTests, tooLarge: evidence.unread?.tooLarge ?? false };
  const files = evidence.files.map((known) => judgeFile(known, circumstances));
  const changed = files.filter(({ behaviour, lowered }) => behaviour && !lowered);
  const notes = [
    ...gaps(change, evidence),
    ...files.toSorted((a, b) => linesOf([b]) - linesOf([a])).flatMap((file) => file.notes),
    ...authenticationNotes(changed),
    ...(around.reverted ? [] : extentNotes(changed)),
  ];
  const reasons = notes
    .sort(mostTellingFirst)
    .map(({ path, text, tier, basis }) => ({ ...(path && { path }), text, tier, basis }));
  return { tier: reasons[0]?.tier ?? "medium", files, reasons };
}

/** Within a tier, what a file is about says more than that it could not be read, or is large. */
function mostTellingFirst(a: Note, b: Note): number {
  return (
    TIERS.indexOf(b.tier) - TIERS.indexOf(a.tier) || Number(b.kind === "sensitive") - Number(a.kind === "sensitive")
  );
}
