import { words } from "../content/languages/language.ts";
import type { Difference } from "../content/syntax/differences.ts";
import type { SyntaxNode } from "../content/syntax/node.ts";
import {
  type Column,
  FAULTS,
  findColumn,
  isNewTable,
  type SchemaAddition,
  Unsafe,
  unsafeColumn,
  unsafeTable,
} from "./report.ts";

const TYPES = words(`string text integer bigint float decimal numeric boolean date time datetime timestamp timestamptz
  binary json jsonb uuid inet cidr citext interval`);
const COLUMN_OPTIONS = words(
  "null default limit precision scale comment array after size unsigned collation if_not_exists",
);
const BUILTIN_DEFAULT = /^-> ?\{ ?(["'])(?:now\(\)|CURRENT_TIMESTAMP|gen_random_uuid\(\)|uuid_generate_v4\(\))\1 ?\}$/;
const LITERAL = /^(?:nil|true|false|-?[\d_.]+|:\w+|"[^"#\\]*"|'[^'\\]*'|\[\]|\{\})$/;

const RUNS_CODE = "runs code beyond adding nullable columns or tables";

/** A call whose arguments are all names, and whose options are all literal. */
interface Call {
  readonly receiver: string | undefined;
  readonly method: string;
  readonly names: readonly string[];
  readonly options: ReadonlyMap<string, string>;
  readonly block: SyntaxNode | undefined;
}

function callOf(node: SyntaxNode): Call {
  const method = node.child("method")?.text;
  if (node.type !== "call" || method === undefined) throw new Unsafe(RUNS_CODE);
  const names: string[] = [];
  const options = new Map<string, string>();
  for (const argument of node.child("arguments")?.named ?? []) {
    const [key, value = ""] = [argument.child("key")?.text.replace(/^:/, ""), argument.child("value")?.text];
    if (/^(?::\w+|"\w+"|'\w+')$/.test(argument.text)) names.push(argument.text.replace(/\W/g, ""));
    else if (key !== undefined && (LITERAL.test(value) || BUILTIN_DEFAULT.test(value))) options.set(key, value);
    else throw new Unsafe(`calls ${method} with more than plain names and values`);
  }
  return { receiver: node.child("receiver")?.text, method, names, options, block: node.child("block") };
}

const statementsIn = (node: SyntaxNode | undefined): SyntaxNode[] => node?.child("body")?.named ?? [];
const hasOthers = (options: Call["options"], known: readonly string[]): boolean =>
  [...options.keys()].some((key) => !known.includes(key));

function nullableColumn(name: string, type: string, options: Call["options"]): Column {
  if ((options.get("null") ?? "true") !== "true") throw unsafeColumn(name, FAULTS.required);
  if (!/^(?:nil|false|0|0\.0|"0\.0")$/.test(options.get("default") ?? "nil")) throw unsafeColumn(name, FAULTS.default);
  if (hasOthers(options, COLUMN_OPTIONS)) throw unsafeColumn(name, FAULTS.extra);
  if (!TYPES.includes(type)) throw unsafeColumn(name, FAULTS.type);
  return { name, type };
}

/** The columns of `t.string :a, :b`, `t.column :a, :string` or `t.timestamps`. */
function columnsOf(node: SyntaxNode, table: string, isNew: boolean): Column[] {
  const { receiver, method, names, options, block } = callOf(node);
  const variable = node.closest(["do_block", "block"])?.child("parameters")?.text.replace(/[|\s]/g, "");
  if (receiver === undefined || receiver !== variable || block) throw new Unsafe(RUNS_CODE);
  const type = method === "column" ? (names[1] ?? "") : method === "timestamps" && isNew ? "datetime" : method;
  const columns =
    method === "timestamps" ? ["created_at", "updated_at"] : method === "column" ? names.slice(0, 1) : names;
  if (!TYPES.includes(type) || (isNew && hasOthers(options, COLUMN_OPTIONS))) {
    throw isNew ? unsafeTable(table, FAULTS.extra) : new Unsafe(`alters the table ${table}`);
  }
  return columns.map((name) => (isNew ? { name, type } : nullableColumn(name, type, options)));
}

function tableOf({ names: [table = ""], options, block }: Call, otherOptions: readonly string[] = []): SchemaAddition {
  if (options.has("force") && !otherOptions.includes("force"))
    throw new Unsafe(`creates ${table} with force, which drops it first`);
  if (hasOthers(options, ["id", "default", "comment", "if_not_exists", ...otherOptions]))
    throw unsafeTable(table, FAULTS.extra);
  if (!/^:(?:uuid|bigint|bigserial)$/.test(options.get("id") ?? ":bigint")) throw unsafeTable(table, FAULTS.key);
  return { kind: "table", table, columns: statementsIn(block).flatMap((node) => columnsOf(node, table, true)) };
}

function additionOf(node: SyntaxNode, hasBigKeys: boolean): SchemaAddition {
  const call = callOf(node);
  const { method, names, options, block } = call;
  const [table = "", name = "", type = ""] = names;
  if (call.receiver !== undefined) throw new Unsafe(RUNS_CODE);
  if (method === "add_column" && names.length === 3 && !block) {
    return { kind: "columns", table, columns: [nullableColumn(name, type, options)] };
  }
  if (method === "change_table" && names.length === 1 && !hasOthers(options, ["bulk"])) {
    return { kind: "columns", table, columns: statementsIn(block).flatMap((line) => columnsOf(line, table, false)) };
  }
  if (method !== "create_table" || names.length !== 1) throw new Unsafe(`calls ${method}`);
  if (!hasBigKeys && !options.has("id")) throw unsafeTable(table, FAULTS.key);
  return tableOf(call);
}

function undoes(node: SyntaxNode, additions: readonly SchemaAddition[]): boolean {
  const { receiver, method, names, options, block } = callOf(node);
  const [table = "", column = ""] = names;
  if (receiver !== undefined || block || hasOthers(options, ["if_exists"])) return false;
  if (method === "drop_table") return names.every((name) => isNewTable(additions, name));
  return method === "remove_column" && findColumn(additions, table, column) !== undefined;
}

export function railsAdditions(root: SyntaxNode): SchemaAddition[] {
  const [migration, ...others] = root.named;
  const version = /^< ?ActiveRecord::Migration(?:\[(\d+\.\d+)\])?$/.exec(migration?.child("superclass")?.text ?? "");
  if (!version || others.length > 0 || migration?.child("name")?.type !== "constant") throw new Unsafe(RUNS_CODE);
  const steps = new Map<string, SyntaxNode[]>();
  for (const member of statementsIn(migration)) {
    const name = member.type === "method" && !member.child("parameters") ? (member.child("name")?.text ?? "") : "";
    const isBlock = (member.child("body")?.type ?? "body_statement") === "body_statement";
    if (!/^(?:change|up|down)$/.test(name) || steps.has(name) || !isBlock) throw new Unsafe(RUNS_CODE);
    steps.set(name, statementsIn(member));
  }
  // Keys are 32 bits wide by default before Rails 5.1.
  const hasBigKeys = Number(version[1] ?? 0) >= 5.1;
  const additions = [...(steps.get("change") ?? []), ...(steps.get("up") ?? [])].map((node) =>
    additionOf(node, hasBigKeys),
  );
  if (!(steps.get("down") ?? []).every((node) => undoes(node, additions))) {
    throw new Unsafe("has a down step that may drop more than it adds");
  }
  return additions;
}

/** Whether a difference in `schema.rb` is the new version, or a column or table that was added. */
export function schemaMirrors({ before, after }: Difference, additions: readonly SchemaAddition[]): boolean {
  if (!after) return false;
  if (before)
    return before.type === "integer" && after.type === "integer" && after.parent?.child("key")?.text === "version";
  const holder = after.closest(["call"]);
  const allKnown = (table: string, columns: readonly Column[]): boolean =>
    columns.every(({ name }) => findColumn(additions, table, name));
  // The first column of a table arrives together with the body that holds it.
  const added = after.type === "body_statement" ? after.named : [after];
  if (holder?.child("method")?.text === "create_table") {
    const table = holder.child("arguments")?.named[0]?.text.replace(/\W/g, "") ?? "";
    return added.every((node) => allKnown(table, columnsOf(node, table, false)));
  }
  return added.map(callOf).every((call) => {
    if (call.method !== "create_table" || call.receiver !== undefined) return false;
    const { table, columns } = tableOf(call, ["force", "charset", "collation"]);
    return isNewTable(additions, table) && allKnown(table, columns);
  });
}
