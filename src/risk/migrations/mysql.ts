import { FAULTS, type SchemaAddition, Unsafe, unsafeTable } from "./report.ts";
import { addedColumn, addedTable, BUILTIN_DEFAULT, hasOtherKeys, type SqlColumn } from "./sql-rules.ts";

/** The parser's own types do not describe what it returns, so its nodes are read key by key. */
type Fields = Readonly<Record<string, unknown>>;

const fields = (value: unknown): Fields => (typeof value === "object" && value !== null ? (value as Fields) : {});
const list = (value: unknown): Fields[] => (value === null || value === undefined ? [] : [value].flat().map(fields));
const lower = (value: unknown): string => (typeof value === "string" ? value.toLowerCase() : "");

function defaultOf(clause: unknown): SqlColumn["default"] {
  if (!clause) return "nothing";
  const { type, value, name, args } = fields(fields(clause).value);
  if (type === "null" || (type === "bool" && value === false)) return "nothing";
  if (type === "number" || type === "single_quote_string" || type === "bool") {
    return type !== "bool" && /^0(?:\.0+)?$/.test(String(value)) ? "nothing" : "constant";
  }
  const called = list(fields(name).name).map((part) => lower(part.value));
  const isPlain = !fields(name).schema && list(fields(args).value).every((argument) => argument.type === "number");
  return type === "function" && isPlain && BUILTIN_DEFAULT.test(called.join(".")) ? "builtin" : "computed";
}

function columnOf(node: Fields): SqlColumn {
  const known =
    "action column definition resource nullable default_val keyword suffix type comment collate character_set auto_increment primary_key";
  return {
    name: String(fields(node.column).column),
    type: lower(fields(node.definition).dataType),
    isRequired: fields(node.nullable).type === "not null",
    isKey: Boolean(node.primary_key),
    isCounter: Boolean(node.auto_increment),
    default: defaultOf(node.default_val),
    hasExtras: hasOtherKeys(node, known),
  };
}

function alter(table: string, statement: Fields): SchemaAddition[] {
  return list(statement.expr).flatMap((action) => {
    if (action.action === "add" && action.resource === "column") return [addedColumn(table, columnOf(action))];
    if (/^(?:instant|inplace)$/.test(lower(action.algorithm)) || lower(action.lock) === "none") return [];
    throw new Unsafe(action.action === "drop" ? `drops part of ${table}` : `alters the table ${table}`);
  });
}

function create(table: string, statement: Fields): SchemaAddition {
  const isPlainOption = ({ keyword, value }: Fields): boolean =>
    /^(?:default )?(?:charset|character set|collate)$|^comment$/.test(lower(keyword)) ||
    (keyword === "engine" && lower(value) === "innodb");
  const known = "type keyword table if_not_exists create_definitions table_options";
  if (hasOtherKeys(statement, known) || !list(statement.table_options).every(isPlainOption))
    throw unsafeTable(table, FAULTS.extra);
  const columns: SqlColumn[] = [];
  const keys: string[] = [];
  for (const element of list(statement.create_definitions)) {
    if (element.resource === "column") columns.push(columnOf(element));
    else if (element.constraint_type === "primary key")
      keys.push(...list(element.definition).map(({ column }) => String(column)));
    else throw unsafeTable(table, FAULTS.extra);
  }
  return addedTable(table, columns, keys);
}

export function mysqlAdditions(statements: readonly unknown[]): SchemaAddition[] {
  return statements.map(fields).flatMap((statement) => {
    const [table, another] = list(statement.table).map((one) => String(one.table));
    if (table !== undefined && another === undefined) {
      if (statement.type === "alter") return alter(table, statement);
      if (statement.type === "create" && statement.keyword === "table") return [create(table, statement)];
    }
    throw new Unsafe("does more than add nullable columns or tables");
  });
}
