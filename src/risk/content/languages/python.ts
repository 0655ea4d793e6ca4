import type { Source, SyntaxNode } from "../syntax/node.ts";
import { breaksLine, type Language, words } from "./language.ts";

const COMPREHENSIONS = words("list_comprehension set_comprehension dictionary_comprehension generator_expression");
const BRACKETED = [
  ...COMPREHENSIONS,
  ...words(`argument_list parameters list tuple set dictionary parenthesized_expression subscript tuple_pattern
    list_pattern type_parameter dict_pattern class_pattern interpolation string`),
];
const CLAUSES = words("elif_clause else_clause except_clause except_group_clause finally_clause");
const INERT_DECORATOR =
  /^@(?:(?:abc|functools|contextlib|typing|dataclasses)\.)?(?:staticmethod|classmethod|property|\w+\.(?:setter|deleter)|abstractmethod|cached_property|lru_cache|cache|wraps|(?:async)?contextmanager|overload|override|final|dataclass|total_ordering|pytest\.[\w.]+|(?:mock\.)?patch[\w.]*|login_required|permission_required|transaction\.atomic)(?:\(|\s*$)/;

const readers = new WeakMap<Source, boolean>();

/** Frameworks turn docstrings into help, schemas, grammars and prompts. */
function readsDocstrings(source: Source): boolean {
  const reads =
    readers.get(source) ??
    /__doc__|\bgetdoc\b|^[ \t]*(?:import|from) (?:docopt|ply|sly|fire|typer|dspy|langchain\w*|marvin|autogen|smolagents)\b/m.test(
      source.text,
    );
  readers.set(source, reads);
  return reads;
}

function isDocstring(string: SyntaxNode): boolean {
  const statement = string.parent;
  const body = statement?.parent;
  if (statement?.type !== "expression_statement" || statement.children.length > 1 || !body) return false;
  if (!/^[rRuU]?["']/.test(string.text) || readsDocstrings(string.source)) return false;
  if (body.children.find(({ type }) => type !== "comment") !== statement) return false;
  // These escapes can be malformed, and then the file does not compile.
  if (!/^r/i.test(string.text) && /\\[xuUN]/.test(string.text)) return false;
  if (body.type === "module") return true;
  const owner = body.parent;
  if (owner?.type !== "function_definition" && owner?.type !== "class_definition") return false;
  if (/BaseModel|Tool\b|Signature/.test(owner.child("superclasses")?.text ?? "")) return false;
  const decorators = owner.parent?.type === "decorated_definition" ? owner.parent.children : [];
  return decorators.every(({ type, text }) => type !== "decorator" || INERT_DECORATOR.test(text));
}

/** The space before a node that opens its line. */
function indentOf({ source, start }: SyntaxNode): string | undefined {
  let from = start;
  while (/[ \t]/.test(source.text[from - 1] ?? "")) from--;
  return /[\n\ufeff]/.test(source.text[from - 1] ?? "\n") ? source.text.slice(from, start) : undefined;
}

/** The grammar forgives stray indentation, empty blocks and lines broken outside brackets. */
function isMalformed(node: SyntaxNode): boolean {
  const children = node.children.filter(({ type }) => type !== "comment" && type !== "line_continuation");
  if (node.type === "module" || node.type === "block" || node.type === "decorated_definition") {
    const indents = new Set(children.flatMap((child) => indentOf(child) ?? []));
    const isJoined = (child: SyntaxNode, index: number): boolean =>
      index > 0 && child.type !== ";" && children[index - 1]?.type !== ";" && indentOf(child) === undefined;

    const isContinued = node.children.some((child, index) =>
      /\\/.test(node.source.code.slice(node.children[index - 1]?.end ?? node.start, child.start + 1)),
    );
    return (
      (node.type === "module" ? indents.add("") : indents).size > 1 ||
      isContinued ||
      children.some(isJoined) ||
      children.some(holdsMisplacedBlock)
    );
  }
  // A block's text leaves out the indentation of its first line, so a block that looks unchanged may have moved.
  if (holdsMisplacedBlock(node) || children.some((child) => child.type === "block" && isMalformed(child))) return true;
  return ![...node.ancestors()].some(isBracketed) && breaksOutsideBrackets(node);
}

function holdsMisplacedBlock(node: SyntaxNode): boolean {
  return node.children.some((child) =>
    child.type === "block"
      ? isMisplaced(child, node)
      : CLAUSES.includes(child.type) && indentOf(child) !== indentOf(node),
  );
}

function isMisplaced(block: SyntaxNode, owner: SyntaxNode): boolean {
  const [first] = block.named;
  if (!first) return true;
  const [inner, outer] = [indentOf(first), indentOf(owner) ?? ""];
  return inner !== undefined && (inner === outer || !inner.startsWith(outer));
}

function isBracketed(node: SyntaxNode): boolean {
  return BRACKETED.includes(node.type) || node.children.some(({ type }) => type === "(");
}

function breaksOutsideBrackets(top: SyntaxNode): boolean {
  const pending = [top];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (!node.code.includes("\n") || BRACKETED.includes(node.type)) continue;
    let end = node.start;
    for (const child of node.children) {
      if (child.type === "block" || CLAUSES.includes(child.type)) break;
      if (child.type === "comment") continue;
      if (breaksLine(node.source.code.slice(end, child.start))) return true;
      if (child.type === "(") break;
      pending.push(child);
      end = child.end;
    }
  }
  return false;
}

function unwrap(node: SyntaxNode): SyntaxNode | undefined {
  if (node.type !== "parenthesized_expression") return undefined;
  const [inner] = node.named;
  const isWhole =
    node.field === "condition" || /^(?:return_statement|assignment|keyword_argument)$/.test(node.parent?.type ?? "");
  return isWhole && node.field !== "left" && !/named_expression|yield|splat/.test(inner?.type ?? "")
    ? inner
    : undefined;
}

export const python: Language = {
  name: "Python",
  grammar: "python",
  files: /\.pyi?$/,
  interpreters: /\bpython[\d.]*\b/,
  comments: ["comment"],
  isDocstring,
  // In an encoding such as UTF-7, plain letters can spell a line break.
  commentsCountIf: /^(?:.*\r?\n)?[ \t]*#.{0,200}coding[:=][ \t]*(?!utf-?8|ascii|us-ascii|latin|iso-8859)\w/i,
  obeys: (comment) => {
    const examples = comment.indexOf(">>>");
    return examples < 0 ? undefined : { force: "code", text: comment.slice(examples) };
  },
  strings: ["string", "format_specifier"],
  interpolations: ["interpolation"],
  // f"{total = }" prints its own source, and before Python 3.12 no line may break between the braces.
  isVerbatim: (node) =>
    node.type === "interpolation" && (node.text.includes("\n") || node.children.some(({ type }) => type === "=")),
  // `0or` is not two tokens.
  spacing: ({ left, right, gap }) => gap === "" && /\d\w/.test(left.source.text.slice(left.end - 1, right.start + 1)),
  quotesDifferOn: /\{.*["']/,
  trailingCommas: words("argument_list parameters list set dictionary"),
  isOptional: ({ type, parent, source, end }) => {
    if (parent?.type === "import_from_statement") {
      return type === "(" || type === ")" || (type === "," && /^\s*\)/.test(source.code.slice(end, end + 200)));
    }
    return (
      type === "," &&
      parent?.type === "tuple" &&
      parent.children.length > 4 &&
      /^\s*\)/.test(source.code.slice(end, end + 200))
    );
  },
  unwrap,
  isMalformed,
  logCalls: /^sys\.stderr\.write\(|^print\(.*file=sys\.stderr/,
  locals: {
    name: "identifier",
    functions: ["function_definition"],
    scopes: ["function_definition", ...COMPREHENSIONS],
    // Parameters are left out: callers may pass them by name.
    declarations: words("assignment.left for_statement.left for_in_clause.left as_pattern_target"),
    patterns: words("pattern_list tuple_pattern list_pattern"),
    lateBinding: ["for_in_clause"],
    members: words("attribute.attribute keyword_argument.name"),
    exposed: words(`parameters lambda_parameters typed_parameter list_splat_pattern dictionary_splat_pattern dotted_name
      keyword_pattern aliased_import`),
    barriers: ["class_definition"],
    reflection: /\b(?:locals|vars|dir|eval|exec|global|nonlocal|f_locals|_getframe|currentframe|co_varnames)\b/,
    forbids: (use) => {
      const definition = use.closest(["function_definition", "class_definition"]);
      return definition?.type === "class_definition" || !definition?.child("body")?.holds(use);
    },
  },
  powers: { eval: /(?<![\w.])(?:exec|compile)\(|\bgetattr\((?:os|__builtins__|builtins|subprocess)\b/g },
};
