import { editOf } from "../content/edit.ts";
import { Unreadable } from "../content/findings.ts";
import { examineEdit, type FileTexts, MAX_FILE_BYTES } from "../content/index.ts";
import type { Language } from "../content/languages/language.ts";
import { python } from "../content/languages/python.ts";
import { ruby } from "../content/languages/scripting.ts";
import { type Difference, differencesOf } from "../content/syntax/differences.ts";
import type { SyntaxNode } from "../content/syntax/node.ts";
import { withTree, withTrees } from "../content/syntax/parse.ts";
import { blankComments } from "../content/syntax/scan.ts";
import { djangoAdditions, modelsMirror } from "./django.ts";
import { prismaMirrors } from "./prisma.ts";
import { railsAdditions, schemaMirrors } from "./rails.ts";
import { type MigrationReport, type SchemaAddition, Unsafe } from "./report.ts";
import { onlyUndoes, sqlAdditions } from "./sql.ts";
import { dumpMirrors } from "./sql-dump.ts";

export type { MigrationReport, SchemaAddition } from "./report.ts";

const MAX_MIGRATION_LENGTH = 100_000;

const FOLDER = "(?:^|/)(?:(?:\\w{1,40}[_-])?(?:migrations?|migrate)|alembic|changelogs?|drizzle|evolutions)/(?:.*/)?";
const MIGRATION_PATHS = [
  new RegExp(`${FOLDER}[^/]*\\.sql$`, "i"),
  // Beside the numbered files lies the code that runs them.
  new RegExp(`${FOLDER}(?:[vm]|version)?\\d[^/]*\\.(?:rb|py|[cm]?[jt]s|go|php|cs|java|kt|exs|rs)$`, "i"),
  /(?:^|\/)(?:alembic|migrations)\/versions\/(?!__init__)[^/]*\.py$/,
  /(?:^|\/)db\/changelog\/.*\.(?:xml|ya?ml|json)$/,
  /(?:^|\/)(?:[VU]\d[\d._]{0,40}|R)__[^/]*\.sql$|\.(?:up|down)\.sql$/,
];
const DOWN_FILE = /(?:^|[/._])down\.sql$/;

export function isMigrationPath(path: string): boolean {
  return MIGRATION_PATHS.some((pattern) => pattern.test(path));
}

function readTree(language: Language, text: string, read: (root: SyntaxNode) => SchemaAddition[]) {
  return withTree(language.grammar, text, (root) => {
    if (root.raw?.hasError) throw new Unsafe(`does not parse as ${language.name}`);
    return read(root);
  });
}

async function additionsOf(path: string, text: string): Promise<SchemaAddition[]> {
  if (text.length > MAX_MIGRATION_LENGTH) throw new Unsafe("is too long a migration to check");
  if (path.endsWith(".sql")) return sqlAdditions(text);
  if (path.endsWith(".rb")) return readTree(ruby, text, railsAdditions);
  if (!path.endsWith(".py") || !text.includes("django"))
    throw new Unsafe("is a migration in a form that usher does not read");
  const application = path.slice(0, Math.max(0, path.lastIndexOf("migrations/")));
  return (await readTree(python, text, djangoAdditions)).map((addition) => ({ ...addition, application }));
}

function describe(additions: readonly SchemaAddition[]): string {
  const kinds = new Set(additions.map(({ kind }) => (kind === "table" ? "new tables" : "nullable columns")));
  return `only adds ${[...kinds].sort().join(" and ")}`;
}

/** A `down.sql` is not safe by itself: `mirrorsMigrations` tells whether it only undoes one that is. */
export async function examineMigration(file: FileTexts): Promise<MigrationReport> {
  if (file.after === undefined)
    return { safe: false, text: "deletes a migration that may have run", touchesData: false };
  if (file.before !== undefined)
    return { safe: false, text: "changes a migration that may have run", touchesData: false };
  try {
    const additions = await additionsOf(file.path, file.after);
    const [hazard] = (await examineEdit(file)).hazards;
    if (hazard || additions.length === 0) throw new Unsafe(hazard?.text ?? "is a migration that adds nothing", false);
    return { safe: true, text: describe(additions), additions };
  } catch (error) {
    if (error instanceof Unsafe) return { safe: false, text: error.message, touchesData: error.touchesData };
    if (error instanceof Unreadable) return { safe: false, text: error.message, touchesData: true };
    throw error;
  }
}

function everyDifference(
  file: FileTexts,
  language: Language,
  holds: (difference: Difference) => boolean,
): Promise<boolean> {
  const edit = editOf(file.path, file.before, file.after);
  return withTrees(language.grammar, edit, (roots) => {
    if (roots.before.raw?.hasError || roots.after.raw?.hasError) return false;
    for (const side of ["before", "after"] as const) blankComments(edit, side, roots[side], language);
    return differencesOf(roots, language).every(holds);
  });
}

async function mirrors(file: FileTexts, additions: readonly SchemaAddition[]): Promise<boolean> {
  const { path, previousPath = path, before, after } = file;
  if (after === undefined || previousPath !== path) return false;
  if (before === undefined) return DOWN_FILE.test(path) && onlyUndoes(after, additions);
  if (/(?:^|[/_])(?:structure|schema)\.sql$/.test(path)) return dumpMirrors({ before, after }, additions);
  if (path.endsWith(".prisma")) return prismaMirrors({ before, after }, additions);
  if (/(?:^|[/_])schema\.rb$/.test(path)) return everyDifference(file, ruby, (one) => schemaMirrors(one, additions));
  const own = additions.filter(
    ({ application }) => application !== undefined && path.startsWith(`${application}models`),
  );
  return own.length > 0 && path.endsWith(".py") && everyDifference(file, python, (one) => modelsMirror(one, own));
}

/** Whether the whole edit of a schema dump or of models only mirrors these additions, or a new `down.sql` undoes them. */
export async function mirrorsMigrations(file: FileTexts, additions: readonly SchemaAddition[]): Promise<boolean> {
  if (additions.length === 0 || [file.before, file.after].some((text = "") => text.length > MAX_FILE_BYTES))
    return false;
  try {
    return (await mirrors(file, additions)) && (await examineEdit(file)).hazards.length === 0;
  } catch (error) {
    if (error instanceof Unsafe || error instanceof Unreadable) return false;
    throw error;
  }
}
