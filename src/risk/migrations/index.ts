import type { FileTexts } from "../content/report.ts";
import type { MigrationReport, SchemaAddition } from "./report.ts";

export type { MigrationReport, SchemaAddition } from "./report.ts";

export function isMigrationPath(path: string): boolean {
  return /(^|\/)(migrations?|migrate)\/(.*\.sql|\d[^/]*)$/i.test(path);
}

export async function examineMigration(_file: FileTexts): Promise<MigrationReport> {
  return { safe: false, text: "is a migration that usher cannot read", touchesData: true };
}

export async function mirrorsMigrations(_file: FileTexts, _additions: readonly SchemaAddition[]): Promise<boolean> {
  return false;
}
