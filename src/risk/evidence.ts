import { type ChangedFile, touchedPaths } from "../model/change.ts";
import { messageOf } from "../model/errors.ts";
import { clipped } from "../render/words.ts";
import type { RiskRequest } from "./assess.ts";
import { type EditReport, examineEdit, type FileTexts } from "./content/index.ts";
import { examineMigration, type MigrationReport, mirrorsMigrations } from "./migrations/index.ts";
import { controlOf } from "./places/controls.ts";
import { type Role, roleOf } from "./places/roles.ts";
import { extensionOf } from "./places/words.ts";
import { readTexts } from "./texts.ts";

/** What is known of one changed file. Without `texts`, it was not read. */
export interface FileEvidence {
  readonly file: ChangedFile;
  readonly role: Role;
  /** Why it cannot be judged, reading on from its path. */
  readonly problem?: string;
  readonly texts?: FileTexts;
  readonly edit?: EditReport;
  readonly migration?: MigrationReport;
  /** A model or schema dump that adds just what the change's safe migrations add. */
  readonly mirrors?: boolean;
}

export interface Evidence {
  readonly files: readonly FileEvidence[];
  /** Why no file was read. */
  readonly unread?: { readonly cause: string; readonly tooLarge: boolean };
}

const SPECIAL_MODES: Readonly<Record<string, string>> = { "120000": "is a symbolic link", "160000": "is a submodule" };
/** Formats that nothing runs. Among tests they are inputs and expected outputs. */
const INERT = /^(\.(txt|text|csv|tsv|golden|snap|ambr|out|output|expected|stderr|stdout|log|diff|xml|jsonl|ndjson))?$/;
const PLAIN_DOCS = /^(\.\d)?$/;
/** The least trusted first: a renamed file has the earlier of its two roles. */
const ROLES: readonly Role[] = ["control", "migration", "code", "internal", "test", "docs"];

function problemOfEntry({ before, after, binary }: ChangedFile): string | undefined {
  const special = SPECIAL_MODES[after?.mode ?? ""] ?? SPECIAL_MODES[before?.mode ?? ""];
  if (special) return special;
  if (before && after && before.mode !== after.mode) return `changes its mode from ${before.mode} to ${after.mode}`;
  return binary ? "is binary" : undefined;
}

function outline(file: ChangedFile): FileEvidence {
  const roles = touchedPaths({ files: [file] }).map(roleOf);
  return { file, role: ROLES.find((role) => roles.includes(role)) ?? "code", problem: problemOfEntry(file) };
}

/** Documentation and test data in no particular format, unless it could be run. */
export function isPlainText({ file, role, texts }: FileEvidence): boolean {
  if (file.after?.mode === "100755" || texts?.after?.startsWith("#!") || texts?.before?.startsWith("#!")) return false;
  const format = role === "test" ? INERT : role === "docs" ? PLAIN_DOCS : undefined;
  return touchedPaths({ files: [file] }).every((path) => format?.test(extensionOf(path)));
}

async function examine(known: FileEvidence, texts: FileTexts): Promise<FileEvidence> {
  const read = { ...known, texts };
  try {
    const edit = await examineEdit(
      isPlainText(read) ? { ...texts, path: "plain.txt", previousPath: undefined } : texts,
    );
    return { ...read, edit, migration: known.role === "migration" ? await examineMigration(texts) : undefined };
  } catch (error) {
    // One file that defeats a parser needs a person. It is no reason to leave the pull request without reviewers.
    return { ...read, problem: `could not be parsed: ${clipped(messageOf(error), 80)}` };
  }
}

async function withMirrors(files: readonly FileEvidence[]): Promise<readonly FileEvidence[]> {
  const additions = files.flatMap(({ migration }) => (migration?.safe ? migration.additions : []));
  if (additions.length === 0) return files;
  return Promise.all(
    files.map(async (known) =>
      (known.role === "code" || known.migration?.safe === false) && known.texts
        ? { ...known, mirrors: await mirrorsMigrations(known.texts, additions) }
        : known,
    ),
  );
}

export async function collectEvidence(
  request: Pick<RiskRequest, "repo" | "change" | "isPolicyPath">,
): Promise<Evidence> {
  const outlines = request.change.files.map(outline);
  if (!request.change.commits)
    return { files: outlines, unread: { cause: "only the paths are known", tooLarge: false } };

  const sealed = (path: string): boolean => request.isPolicyPath(path) || controlOf(path)?.sealed === true;
  const wanted = outlines.filter(({ file, problem }) => !problem && !sealed(file.path)).map(({ file }) => file);
  const readings = await readTexts(request.repo, wanted);
  if (typeof readings === "string") return { files: outlines, unread: { cause: readings, tooLarge: true } };

  // One at a time: parsing holds the thread anyway, and only one pair of trees is alive at once.
  const files: FileEvidence[] = [];
  for (const known of outlines) {
    const reading = readings.get(known.file);
    files.push(reading && "texts" in reading ? await examine(known, reading.texts) : { ...known, ...reading });
  }
  return { files: await withMirrors(files) };
}
