import { touchedPaths } from "../../model/change.ts";
import type { RiskSettings } from "../../model/policy.ts";
import { higherTier, type Tier, tierAtLeast } from "../../model/risk.ts";
import { matchesPath } from "../../policy/match/index.ts";
import type { FileEvidence } from "../evidence.ts";
import { AUTHENTICATION, areasOfPath } from "../places/areas.ts";
import { controlOf } from "../places/controls.ts";
import { isGenerated } from "../places/generated.ts";
import { inTestFolder, roleOf } from "../places/roles.ts";
import type { Reach } from "../reach/index.ts";
import { judgeCode } from "./code.ts";
import { judgeDocs, judgeTest, onlyListsNewTests } from "./docs-and-tests.ts";
import { isBehindFlag } from "./flags.ts";
import { describesTools, harmlessText } from "./harmless.ts";
import { extent, firm, type Note, sensitive } from "./note.ts";

export interface Circumstances {
  readonly settings: RiskSettings;
  isPolicyPath(path: string): boolean;
  /** For the files whose users were sought. */
  readonly reach: ReadonlyMap<FileEvidence, Reach>;
  /** The commit that the whole change undoes. */
  readonly reverted?: string;
  readonly newTests: readonly string[];
  /** Nothing was read, so each file is taken for the worst that its path allows. */
  readonly tooLarge: boolean;
}

export interface FileVerdict {
  readonly known: FileEvidence;
  readonly notes: readonly Note[];
  /** How the file's behaviour changes. Absent for documentation, tests and what is shown harmless. */
  readonly behaviour?: "product" | "flagged" | "internal";
  /** The policy has placed it in a low tier, so it does not add to the size of the change. */
  readonly lowered?: boolean;
}

type Judged = Pick<FileVerdict, "notes" | "behaviour">;

/** A renamed file is judged on both paths, so a setting that only one of them has can raise and not lower. */
function settingOf(
  paths: readonly string[],
  settings: RiskSettings,
): { tier?: Tier; internal: boolean; lowers: boolean } {
  const found = paths.map((path) => settings.paths.findLast(({ pattern }) => matchesPath([pattern], path))?.tier);
  const tiers = found.filter((tier) => tier !== undefined && tier !== "internal");
  return {
    tier: tiers.length > 0 ? tiers.reduce(higherTier) : undefined,
    internal: found.every((tier) => tier === "internal"),
    lowers: tiers.length === paths.length,
  };
}

function judgeMigration({ migration }: FileEvidence): Note {
  if (!migration) return firm("high", "is a migration that was not read");
  if (migration.safe) return extent("very-low", migration.text, "shown");
  return firm(migration.touchesData ? "high" : "medium-high", migration.text, "shown");
}

function judgeByRole(known: FileEvidence, paths: readonly string[], declared: boolean, around: Circumstances): Judged {
  const { role, file } = known;
  const reach = around.reach.get(known);
  const controls = paths.flatMap((path) => controlOf(path) ?? []);
  const harmless = harmlessText(known, controls[0]);

  if (paths.some(around.isPolicyPath) && controls[0]?.name !== "owners")
    return { notes: [firm("high", "is part of the review policy", "shown")], behaviour: "product" };
  if (role === "control") {
    if (harmless) return { notes: [extent("low", harmless, "shown")] };
    if (controls[0]?.name === "build" && inTestFolder(file.path) && onlyListsNewTests(known, around.newTests))
      return { notes: [extent("low", "only gains the names of the new tests", "shown")] };
    return { notes: controls.map(({ tier, text }) => firm(tier, text)), behaviour: "product" };
  }
  if (role === "docs") return { notes: judgeDocs(known, reach) };

  if (known.mirrors) return { notes: [extent("very-low", "only mirrors the migration", "shown")] };
  // Even a comment counts here: tools keep a checksum of each migration that has run.
  if (role === "migration")
    return { notes: [judgeMigration(known)], behaviour: known.migration?.safe ? undefined : "product" };
  if (describesTools(known))
    return { notes: [firm("medium", "may change docstrings that describe tools to a model")], behaviour: "product" };
  if (harmless) return { notes: [extent("very-low", harmless, "shown")] };
  if (role === "test") {
    const moved = paths.some((path) => roleOf(path) !== "test")
      ? [sensitive("medium", "moves between tests and documentation")]
      : [];
    return { notes: [...moved, ...judgeTest(known, reach)] };
  }

  const internal = declared || (role === "internal" && !reach?.users.some((user) => roleOf(user) === "code"));
  const generated = isGenerated(file.path, around.settings)
    ? [sensitive("medium", "is generated, and may not match its source")]
    : [];
  const isLogin = paths.flatMap(areasOfPath).some(({ area }) => area === AUTHENTICATION);
  const unread = around.tooLarge && isLogin ? [sensitive("high", "is authentication code that was not read")] : [];
  return {
    notes: [...unread, ...generated, ...judgeCode(known, reach, internal)],
    behaviour: internal ? "internal" : isBehindFlag(known) ? "flagged" : "product",
  };
}

/** What holds whatever the file is for. */
function contentNotes({ problem, edit, migration, mirrors, role }: FileEvidence): Note[] {
  // Migrations and schemas have readers of their own, and a control file needs a person for being what it is.
  const isRead = migration !== undefined || mirrors === true || role === "control";
  const unreadable = problem ?? (isRead ? undefined : edit?.unreadable);
  return [unreadable ?? [], ...(edit?.hazards ?? []).map(({ text }) => text)]
    .flat()
    .map((text) => firm("medium", text, "shown"));
}

export function judgeFile(known: FileEvidence, around: Circumstances): FileVerdict {
  const paths = touchedPaths({ files: [known.file] });
  const setting = settingOf(paths, around.settings);
  const judged = judgeByRole(known, paths, setting.internal, around);
  let notes = [...contentNotes(known), ...judged.notes];
  if (around.reach.get(known)?.moved)
    notes.push(firm("medium", "has been moved or deleted on the base branch, so its users are unknown", "shown"));

  if (around.reverted) {
    const undoes = extent("very-low", `undoes commit ${around.reverted.slice(0, 12)} exactly`, "shown");
    notes = [...notes.filter(({ kind }) => kind !== "extent"), undoes];
  }
  if (setting.tier) {
    const kept = notes.filter(
      ({ kind, tier }) => kind === "firm" || !setting.lowers || !tierAtLeast(tier, setting.tier ?? tier),
    );
    notes = [...kept, firm(setting.tier, `is ${setting.tier} by the policy`)];
  }
  const tier = notes.map((note) => note.tier).reduce(higherTier, "very-low");
  // Once a file needs a person, what would have spoken for it only confuses.
  const telling = notes.filter((note) => note.tier === tier || tierAtLeast(note.tier, "medium"));
  return {
    known,
    notes: telling.map((note) => ({ ...note, path: known.file.path })),
    behaviour: judged.behaviour,
    lowered: setting.lowers && !tierAtLeast(setting.tier ?? "high", "medium"),
  };
}
