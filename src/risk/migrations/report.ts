/** A new table with its columns, or new columns of a table that exists. Django gives model and field names. */
export interface SchemaAddition {
  kind: "table" | "columns";
  table: string;
  columns: readonly string[];
}

/** `text` reads on from the path. */
export type MigrationReport =
  | { safe: true; text: string; additions: readonly SchemaAddition[] }
  | { safe: false; text: string; touchesData: boolean };
