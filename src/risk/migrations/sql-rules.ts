import { type Column, FAULTS, type SchemaAddition, unsafeColumn, unsafeTable } from "./report.ts";

/** A column, as either SQL dialect defines it. */
export interface SqlColumn extends Column {
  isRequired: boolean;
  isKey: boolean;
  /** Counts up by itself, as `serial` and `AUTO_INCREMENT` do. */
  isCounter: boolean;
  default: "nothing" | "constant" | "builtin" | "computed";
  hasExtras: boolean;
}

// A domain can hide NOT NULL or a default, so only types that are built in will do.
const PLAIN_TYPE =
  /^(?:bool(?:ean)?|(?:tiny|small|medium|big)?int(?:eger|[248])?|numeric|decimal|real|double|float[48]?|money|(?:tiny|medium|long)?(?:text|blob)|citext|(?:var|bp)?char|(?:var)?binary|bytea|(?:var)?bit|uuid|jsonb?|xml|date(?:time)?|time(?:stamp)?(?:tz)?|interval|year|inet|cidr|macaddr|enum)$/;
const KEY_TYPE = /^(?:int8|bigint|bigserial|serial8|uuid)$/;

export const BUILTIN_DEFAULT = /^(?:now|current_timestamp|gen_random_uuid|uuid_generate_v4|uuidv[47]|uuid)$/i;

/** Whether a parser's node holds anything but the keys that are understood. */
export function hasOtherKeys(node: object, known: string): boolean {
  const keys = known.split(" ");
  return Object.entries(node).some(([key, value]) => value !== null && value !== undefined && !keys.includes(key));
}

export function addedColumn(table: string, column: SqlColumn): SchemaAddition {
  const { name, type } = column;
  if (column.isRequired || column.isKey || column.isCounter) throw unsafeColumn(name, FAULTS.required);
  if (column.default !== "nothing") throw unsafeColumn(name, FAULTS.default);
  if (column.hasExtras) throw unsafeColumn(name, FAULTS.extra);
  if (!PLAIN_TYPE.test(type)) throw unsafeColumn(name, FAULTS.type);
  return { kind: "columns", table, columns: [{ name, type }] };
}

export function addedTable(table: string, columns: readonly SqlColumn[], keyNames: readonly string[]): SchemaAddition {
  const keys = columns.filter(({ name, isKey }) => isKey || keyNames.includes(name));
  if (columns.some(({ hasExtras }) => hasExtras)) throw unsafeTable(table, FAULTS.extra);
  if (keys.length !== 1 || !KEY_TYPE.test(keys[0]?.type ?? "")) throw unsafeTable(table, FAULTS.key);
  if (columns.some((column) => column.default === "computed")) throw unsafeTable(table, FAULTS.computed);
  if (columns.some((column) => column !== keys[0] && !PLAIN_TYPE.test(column.type)))
    throw unsafeTable(table, FAULTS.type);
  return { kind: "table", table, columns: columns.map(({ name, type }) => ({ name, type })) };
}
