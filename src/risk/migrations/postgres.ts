import type { AlterTableStmt, ColumnDef, CreateStmt, Node } from "libpg-query";
import { FAULTS, findColumn, isNewTable, type SchemaAddition, Unsafe, unsafeTable } from "./report.ts";
import { addedColumn, addedTable, BUILTIN_DEFAULT, hasOtherKeys, type SqlColumn } from "./sql-rules.ts";

const namesOf = (nodes: readonly Node[] = []): string[] =>
  nodes.map((node) => ("String" in node ? (node.String.sval ?? "") : ""));
const builtinName = (nodes?: readonly Node[]): string =>
  namesOf(nodes)
    .join(".")
    .replace(/^pg_catalog\./, "");

function defaultOf(value: Node | undefined): SqlColumn["default"] {
  if (!value) return "nothing";
  if ("A_Const" in value) {
    // The parser leaves out a value that is zero or false.
    const { isnull, ival, boolval, fval } = value.A_Const;
    return isnull || (ival && !ival.ival) || (boolval && !boolval.boolval) || Number(fval?.fval) === 0
      ? "nothing"
      : "constant";
  }
  if ("TypeCast" in value) {
    const { arg } = value.TypeCast;
    return arg && "A_Const" in arg ? (arg.A_Const.isnull ? "nothing" : "constant") : "computed";
  }
  const isBuiltin =
    "FuncCall" in value && !value.FuncCall.args && BUILTIN_DEFAULT.test(builtinName(value.FuncCall.funcname));
  return isBuiltin || "SQLValueFunction" in value ? "builtin" : "computed";
}

function columnOf(definition: ColumnDef): SqlColumn {
  const constraints = (definition.constraints ?? []).map((node) => ("Constraint" in node ? node.Constraint : {}));
  const has = (type: string): boolean => constraints.some(({ contype }) => contype === type);
  const defaults = constraints.filter(({ contype }) => contype === "CONSTR_DEFAULT");
  const type = builtinName(definition.typeName?.names);
  return {
    name: definition.colname ?? "",
    type,
    isRequired: has("CONSTR_NOTNULL"),
    isKey: has("CONSTR_PRIMARY"),
    isCounter: has("CONSTR_IDENTITY") || type.includes("serial"),
    default: defaults.length > 1 ? "computed" : defaultOf(defaults[0]?.raw_expr),
    hasExtras:
      constraints.some(({ contype = "" }) => !/^CONSTR_(?:NULL|NOTNULL|DEFAULT|PRIMARY|IDENTITY)$/.test(contype)) ||
      hasOtherKeys(definition, "colname typeName is_local constraints collClause location"),
  };
}

function alter({ relation, cmds = [], objtype }: AlterTableStmt): SchemaAddition[] {
  const table = relation?.relname ?? "";
  return cmds.map((node) => {
    const { subtype, def } = "AlterTableCmd" in node ? node.AlterTableCmd : {};
    if (objtype === "OBJECT_TABLE" && subtype === "AT_AddColumn" && def && "ColumnDef" in def) {
      return addedColumn(table, columnOf(def.ColumnDef));
    }
    throw new Unsafe(subtype === "AT_DropColumn" ? `drops a column of ${table}` : `alters the table ${table}`);
  });
}

function create(statement: CreateStmt): SchemaAddition {
  const table = statement.relation?.relname ?? "";
  const isOrdinary = statement.relation?.relpersistence === "p";
  if (!isOrdinary || hasOtherKeys(statement, "relation tableElts oncommit if_not_exists"))
    throw unsafeTable(table, FAULTS.extra);
  const columns: SqlColumn[] = [];
  const keys: string[] = [];
  for (const element of statement.tableElts ?? []) {
    if ("ColumnDef" in element) columns.push(columnOf(element.ColumnDef));
    else if ("Constraint" in element && element.Constraint.contype === "CONSTR_PRIMARY")
      keys.push(...namesOf(element.Constraint.keys));
    else throw unsafeTable(table, FAULTS.extra);
  }
  return addedTable(table, columns, keys);
}

/** Opening and committing a transaction, limiting how long it waits, and describing what was just added. */
function isIncidental(node: Node, additions: readonly SchemaAddition[]): boolean {
  if ("TransactionStmt" in node) return /^TRANS_STMT_(?:BEGIN|START|COMMIT)$/.test(node.TransactionStmt.kind ?? "");
  if ("VariableSetStmt" in node) return /^(?:lock|statement)_timeout$/.test(node.VariableSetStmt.name ?? "");
  if (!("CommentStmt" in node)) return false;
  const { objtype, object } = node.CommentStmt;
  const [last = "", prior = ""] = object && "List" in object ? namesOf(object.List.items).reverse() : [];
  if (objtype === "OBJECT_TABLE") return isNewTable(additions, last);
  return objtype === "OBJECT_COLUMN" && findColumn(additions, prior, last) !== undefined;
}

const DEEDS: Readonly<Record<string, string>> = {
  DropStmt: "drops a table or another object",
  RenameStmt: "renames a table or column",
  UpdateStmt: "rewrites rows",
  DeleteStmt: "deletes rows",
  TruncateStmt: "deletes rows",
  InsertStmt: "inserts rows",
  IndexStmt: "builds an index",
};

export function postgresAdditions(statements: readonly Node[]): SchemaAddition[] {
  const additions: SchemaAddition[] = [];
  for (const node of statements) {
    if ("AlterTableStmt" in node) additions.push(...alter(node.AlterTableStmt));
    else if ("CreateStmt" in node) additions.push(create(node.CreateStmt));
    else if (!isIncidental(node, additions)) {
      const isOnNewTable = "IndexStmt" in node && isNewTable(additions, node.IndexStmt.relation?.relname ?? "");
      throw new Unsafe(
        DEEDS[Object.keys(node)[0] ?? ""] ?? "does more than add nullable columns or tables",
        !isOnNewTable,
      );
    }
  }
  return additions;
}
