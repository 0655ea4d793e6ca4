export interface Column {
  name: string;
  /** As the migration's own language spells it. */
  type: string;
}

/** A new table with its columns, or new columns of a table that exists. Django gives model and field names. */
export interface SchemaAddition {
  kind: "table" | "columns";
  table: string;
  columns: readonly Column[];
  /** The folder of the Django application whose model this is. */
  application?: string;
}

/** `text` reads on from the path. */
export type MigrationReport =
  | { safe: true; text: string; additions: readonly SchemaAddition[] }
  | { safe: false; text: string; touchesData: boolean };

/** Thrown at the first thing in a migration that is not on the list of safe forms. */
export class Unsafe extends Error {
  readonly touchesData: boolean;

  constructor(text: string, touchesData = true) {
    super(text);
    this.touchesData = touchesData;
  }
}

export const unsafeColumn = (name: string, fault: string): Unsafe => new Unsafe(`adds the column ${name} ${fault}`);
export const unsafeTable = (name: string, fault: string): Unsafe =>
  new Unsafe(`adds the table ${name} ${fault}`, false);

export const FAULTS = {
  required: "as NOT NULL",
  default: "with a default other than null, false or 0",
  computed: "with a computed default",
  type: "with a type that usher does not know to be plain",
  extra: "with a foreign key, an index, a constraint or another option",
  key: "without a bigint or uuid primary key",
} as const;

export function findColumn(additions: readonly SchemaAddition[], table: string, name: string): Column | undefined {
  return additions.flatMap((one) => (one.table === table ? one.columns : [])).find((column) => column.name === name);
}

export function isNewTable(additions: readonly SchemaAddition[], table: string): boolean {
  return additions.some((one) => one.kind === "table" && one.table === table);
}
