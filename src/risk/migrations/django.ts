import { squeeze } from "../content/edit.ts";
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

const PLAIN_FIELD =
  /^models\.(?:Char|Text|Email|URL|(?:Positive)?(?:Small|Big)?Integer|Float|Decimal|(?:Null)?Boolean|Date|DateTime|Time|Duration|JSON|UUID|Binary|GenericIPAddress)Field$/;
const KEY_FIELD = /^models\.(?:BigAuto|BigInteger|UUID)Field$/;
const FIELD_OPTIONS = words(
  "null blank default db_default max_length max_digits decimal_places choices help_text verbose_name editable db_comment",
);
const TABLE_OPTIONS = [...FIELD_OPTIONS, ...words("primary_key auto_created serialize auto_now auto_now_add")];
const IMPORT =
  /^(?:from django\.db import (?:migrations|models)(?:, (?:migrations|models))?|from django\.conf import settings|from __future__ import \w+|import (?:uuid|django\.utils\.timezone))$/;
const BUILTIN =
  /^(?:uuid\.uuid4|(?:django\.utils\.)?timezone\.now|dict|list|migrations\.swappable_dependency\(settings\.AUTH_USER_MODEL\))$/;
const LITERALS = words(
  "none true false integer float list tuple dictionary pair unary_operator parenthesized_expression concatenated_string",
);

const RUNS_CODE = "runs code beyond adding nullable fields or models";

function isLiteral(value: SyntaxNode): boolean {
  const pending = [value];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (LITERALS.includes(node.type)) for (const item of node.named) pending.push(item);
    else if (node.type === "string" ? !/^[rub]?["']/i.test(node.text) : !BUILTIN.test(node.text)) return false;
  }
  return true;
}

function nameIn(node: SyntaxNode | undefined): string {
  const name = /^(["'])(\w+)\1$/.exec(node?.text ?? "")?.[2];
  if (name === undefined) throw new Unsafe(RUNS_CODE);
  return name;
}

/** A call's arguments by name, the positional ones under the names given. */
function callOf(
  node: SyntaxNode | undefined,
  positions: readonly string[],
): { callee: string; values: Map<string, SyntaxNode> } {
  const list = node?.child("arguments");
  if (node?.type !== "call" || list?.type !== "argument_list") throw new Unsafe(RUNS_CODE);
  const values = new Map<string, SyntaxNode>();
  for (const [index, argument] of list.named.entries()) {
    const isNamed = argument.type === "keyword_argument";
    const [key, value] = isNamed
      ? [argument.child("name")?.text, argument.child("value")]
      : [positions[index], argument];
    if (key === undefined || !value || values.has(key)) throw new Unsafe(RUNS_CODE);
    values.set(key, value);
  }
  return { callee: squeeze(node.child("function")?.text ?? ""), values };
}

const holdsOnly = (values: Map<string, SyntaxNode>, known: readonly string[]): boolean =>
  [...values].every(([key, value]) => known.includes(key) && isLiteral(value));

function nullableField(name: string, field: SyntaxNode | undefined): Column {
  const { callee, values } = callOf(field, ["verbose_name"]);
  if (!PLAIN_FIELD.test(callee))
    throw unsafeColumn(name, /Foreign|ToOne|ToMany/.test(callee) ? FAULTS.extra : FAULTS.type);
  if (values.get("null")?.text !== "True") throw unsafeColumn(name, FAULTS.required);
  const defaults = [values.get("default")?.text, values.get("db_default")?.text];
  if (!defaults.every((value = "None") => /^(?:None|False|0|0\.0)$/.test(value)))
    throw unsafeColumn(name, FAULTS.default);
  if (!holdsOnly(values, FIELD_OPTIONS)) throw unsafeColumn(name, FAULTS.extra);
  return { name, type: callee };
}

function tableField(table: string, name: string, field: SyntaxNode | undefined): Column & { isKey: boolean } {
  const { callee, values } = callOf(field, ["verbose_name"]);
  const isKey = values.get("primary_key")?.text === "True";
  if (isKey && !KEY_FIELD.test(callee)) throw unsafeTable(table, FAULTS.key);
  if ((!isKey && !PLAIN_FIELD.test(callee)) || !holdsOnly(values, TABLE_OPTIONS))
    throw unsafeTable(table, FAULTS.extra);
  return { name, type: callee, isKey };
}

function itemsIn(node: SyntaxNode | undefined): SyntaxNode[] {
  if (node?.type !== "list" && node?.type !== "tuple") throw new Unsafe(RUNS_CODE);
  return node.named;
}

function additionOf(operation: SyntaxNode): SchemaAddition {
  const name = squeeze(operation.child("function")?.text ?? "");
  if (name === "migrations.AddField") {
    const known = words("model_name name field preserve_default");
    const { values } = callOf(operation, known);
    if (!holdsOnly(new Map([...values].filter(([key]) => key !== "field")), known)) throw new Unsafe(RUNS_CODE);
    const column = nullableField(nameIn(values.get("name")), values.get("field"));
    return { kind: "columns", table: nameIn(values.get("model_name")).toLowerCase(), columns: [column] };
  }
  if (name !== "migrations.CreateModel") throw new Unsafe(/^[\w.]{1,60}$/.test(name) ? `runs ${name}` : RUNS_CODE);
  const { values } = callOf(operation, ["name", "fields", "options"]);
  const table = nameIn(values.get("name")).toLowerCase();
  const options = values.get("options");
  const isPlainOption = (pair: SyntaxNode): boolean =>
    /^["'](?:verbose_name(?:_plural)?|ordering|abstract|db_table)["']$/.test(pair.child("key")?.text ?? "") &&
    isLiteral(pair);
  const hasPlainOptions = !options || (options.type === "dictionary" && options.named.every(isPlainOption));
  if (!hasPlainOptions || values.size > (options ? 3 : 2)) throw unsafeTable(table, FAULTS.extra);
  const fields = itemsIn(values.get("fields")).map((pair) => {
    const [fieldName, field, surplus] = itemsIn(pair);
    if (surplus) throw new Unsafe(RUNS_CODE);
    return tableField(table, nameIn(fieldName), field);
  });
  if (fields.filter(({ isKey }) => isKey).length !== 1) throw unsafeTable(table, FAULTS.key);
  return { kind: "table", table, columns: fields.map((field) => ({ name: field.name, type: field.type })) };
}

/** The two sides of a statement `name = value`. */
function assignmentIn(statement: SyntaxNode): [string, SyntaxNode] {
  const [assignment, more] = statement.type === "expression_statement" ? statement.named : [];
  const [left, right] = [assignment?.child("left"), assignment?.child("right")];
  if (assignment?.type !== "assignment" || more || assignment.child("type") || left?.type !== "identifier" || !right) {
    throw new Unsafe(RUNS_CODE);
  }
  return [left.text, right];
}

const isDocstring = (node: SyntaxNode): boolean =>
  node.named.length === 1 && node.named[0]?.type === "string" && isLiteral(node.named[0]);
const membersOf = (node: SyntaxNode | undefined): SyntaxNode[] =>
  node?.named.filter((member) => member.type !== "expression_statement" || !isDocstring(member)) ?? [];

export function djangoAdditions(root: SyntaxNode): SchemaAddition[] {
  const [migration, ...others] = membersOf(root).filter(({ text }) => !IMPORT.test(text));
  if (others.length > 0 || !migration?.text.startsWith("class Migration(migrations.Migration):"))
    throw new Unsafe(RUNS_CODE);
  return membersOf(migration.child("body")).flatMap((statement) => {
    const [name, value] = assignmentIn(statement);
    if (name === "operations") return itemsIn(value).map(additionOf);
    if (!/^(?:dependencies|initial|atomic)$/.test(name) || !isLiteral(value)) throw new Unsafe(RUNS_CODE);
    return [];
  });
}

/** Whether a difference in a module of models is a field or a model that was added. */
export function modelsMirror({ before, after }: Difference, additions: readonly SchemaAddition[]): boolean {
  if (before || !after) return false;
  if (after.depth === 1 && after.text === "import uuid") return true;
  const model = after.type === "class_definition" ? after : after.parent?.parent;
  if (model?.type !== "class_definition" || model.depth !== 1) return false;
  const table = model.child("name")?.text.toLowerCase() ?? "";
  const isKnown = ({ name, type }: Column): boolean => findColumn(additions, table, name)?.type === type;
  if (model !== after) {
    const [name, field] = assignmentIn(after);
    // A second binding of the name would hide a field or a method.
    const bindings = model.text.match(new RegExp(`^[ \\t]*(?:def )?${name.replace(/\W/g, "")}\\s?[=:(]`, "gm"));
    return bindings?.length === 1 && isKnown(nullableField(name, field));
  }
  const isPlainModel = model.child("superclasses")?.text === "(models.Model)" && isNewTable(additions, table);
  return (
    isPlainModel &&
    membersOf(model.child("body")).every((member) => isKnown(tableField(table, ...assignmentIn(member))))
  );
}
