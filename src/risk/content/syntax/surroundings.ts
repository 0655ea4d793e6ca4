import { words } from "../languages/language.ts";
import type { Difference } from "./differences.ts";
import type { SyntaxNode } from "./node.ts";

// Grammars name these things so much alike that one table serves them all.
const DEFINITION =
  /^(?:(?:generator_|local_)?function|method|singleton_method|constructor|(?:abstract_)?class|interface|struct|enum|record|trait|impl|mod|module|property)(?:_(?:definition|declaration|item|specifier|statement))?$/;
const DECORATION = words("decorator attribute_list attribute_item annotation marker_annotation");
const IMPORT = /^(?:import_|using_directive|use_declaration|namespace_use_declaration|preproc_include)/;
const CONDITIONAL = words("if_statement if_expression if if_modifier elif_clause elsif");
const ALTERNATIVE = words("else_clause elif_clause else_if_clause else elsif");
const STATEMENT = /statement|declaration|definition|block|body|function|lambda|closure|func_literal/;
const MAX_TEXT = 200;

function nameOf(node: SyntaxNode): string | undefined {
  if (node.type === "variable_declarator" || node.type === "pair") {
    return /function|class/.test(node.child("value")?.type ?? "") ? node.children[0]?.text : undefined;
  }
  if (!DEFINITION.test(node.type) || node.depth === 0) return undefined;
  let name = node.child("name") ?? node.child("declarator") ?? node.child("type");
  while (name?.child("declarator")) name = name.child("declarator");
  return name?.text;
}

function decorationsOf(node: SyntaxNode): SyntaxNode[] {
  const found = node.children.flatMap((child) => (child.type === "modifiers" ? child.children : [child]));
  for (let prior = node.sibling(-1); prior && DECORATION.includes(prior.type); prior = prior.sibling(-1))
    found.push(prior);
  return found.filter(({ type }) => DECORATION.includes(type));
}

/** The nodes around these, each once, as far out as `goesOn` allows. */
function enclosing(nodes: readonly SyntaxNode[], goesOn: (node: SyntaxNode) => boolean = () => true): Set<SyntaxNode> {
  const seen = new Set<SyntaxNode>();
  for (const node of nodes) {
    for (const outer of node.ancestors()) {
      if (seen.has(outer) || !goesOn(outer)) break;
      seen.add(outer);
    }
  }
  return seen;
}

export function contextOf(nodes: readonly SyntaxNode[]): string[] {
  const names = [...enclosing(nodes)].flatMap((outer) => {
    const node = outer.type === "decorated_definition" ? (outer.child("definition") ?? outer) : outer;
    const name = nameOf(node);
    return name === undefined ? [] : [name, ...decorationsOf(node).map(({ code }) => code)];
  });
  return [...new Set(names.map((name) => name.slice(0, MAX_TEXT)))];
}

/** The lists of arguments that hold these nodes, within their own statements. */
export function argumentListsAround(nodes: readonly SyntaxNode[]): SyntaxNode[] {
  const lists = words("arguments argument_list token_tree");
  return [...enclosing(nodes, ({ type }) => !STATEMENT.test(type))].filter(({ type }) => lists.includes(type));
}

/** Whether this is a bare `return` or `exit` with statements after it, which then never run. */
export function endsFunctionEarly(node: SyntaxNode): boolean {
  if (node.end - node.start > 20 || !/^(?:return(?: None| nil| undefined| Ok\(\(\)\))?|exit(?: 0)?);?$/.test(node.text))
    return false;
  return (
    node.parent?.named.at(-1) !== node &&
    /block|body|compound|statement_list|program/.test(node.parent?.type ?? "") &&
    !/switch/.test(node.parent?.type ?? "")
  );
}

function conditionText(node: SyntaxNode): string | undefined {
  const conditions = node.children.filter(({ field, type }) => field === "condition" && type !== ";");
  const [condition] = conditions;
  if (!condition || conditions.length > 1 || node.child("initializer") || condition.child("initializer"))
    return undefined;
  const isBracketed = /^(?:parenthesized_expression|condition_clause)$/.test(condition.type);
  return (isBracketed ? condition.code.slice(1, -1) : condition.code).trim();
}

const isAlternative = (node: SyntaxNode): boolean => node.field === "alternative" || ALTERNATIVE.includes(node.type);

/** The left side of `condition && <Markup />`. */
function shortCircuit(node: SyntaxNode): SyntaxNode | undefined {
  const [inner] = node.type === "jsx_expression" ? node.named : [];
  return inner?.child("operator")?.type === "&&" ? inner.child("left") : undefined;
}

function guardOf(added: SyntaxNode): string | undefined {
  const node = added.type === "expression_statement" ? (added.named[0] ?? added) : added;
  // A new `elif` takes cases from the branches after it, but only while its own condition holds.
  if (CONDITIONAL.includes(node.type) && !node.children.some(isAlternative)) return conditionText(node);
  const own = shortCircuit(node);
  if (own) return own.code;
  let inner = added;
  for (const outer of added.ancestors()) {
    const isBranch = inner.field !== "condition" && inner.field !== "initializer" && !isAlternative(inner);
    if (CONDITIONAL.includes(outer.type) && isBranch) return conditionText(outer);
    const left = shortCircuit(outer);
    if (left && added.start > left.end) return left.code;
    inner = outer;
  }
  return undefined;
}

export function guardsOf(differences: readonly Difference[]): string[] | undefined {
  const guards = new Set<string>();
  for (const { before, after } of differences) {
    if (before || !after) return undefined;
    // An import that binds no name is there for what it does.
    const isImport =
      IMPORT.test(after.type) || after.parent?.type === "named_imports" || IMPORT.test(after.parent?.type ?? "");
    if (isImport && !/^(?:import\s*["']|(?:import\s+)?_\s)/.test(after.code)) continue;
    const guard = guardOf(after);
    if (guard === undefined) return undefined;
    guards.add(guard);
  }
  return guards.size > 0 ? [...guards] : undefined;
}
