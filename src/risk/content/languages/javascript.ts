import type { SyntaxNode } from "../syntax/node.ts";
import { breaksLine, type Language, words } from "./language.ts";

const FUNCTIONS = words(`function_declaration function_expression arrow_function method_definition
  generator_function generator_function_declaration`);
const SIGNATURES = words(`function_type constructor_type function_signature method_signature call_signature
  construct_signature abstract_method_signature`);
const NO_BREAK_AFTER = words("return throw break continue yield async type namespace module declare abstract using");
const NO_BREAK_BEFORE = words("=> ++ -- ! as satisfies");
const TEXT_ATTRIBUTES = words("alt title placeholder label aria-label aria-description");
/** Their text is code, or is sent as a value. */
const NOT_FOR_READING =
  /^<\s*(?:script|style|option|textarea|code|pre|\w*(?:Prompt|Message|Script|Style|Query|Trans))\b/;

/** A semicolon can go unless what follows could continue the statement, or what precedes it could begin one. */
function isOptional(token: SyntaxNode): boolean {
  const { parent, source } = token;
  if (token.type !== ";" || !parent || parent.type === "empty_statement") return false;
  if (parent.type === "for_statement" || (parent.parent?.type === "for_statement" && parent.field !== "body"))
    return false;
  const next = /\S/g;
  next.lastIndex = token.end;
  const prior = source.code.slice(Math.max(0, token.start - 12), token.start);
  return (
    !/[([`+\-*/<]/.test(next.exec(source.code)?.[0] ?? "") && !/(?<![\w.])(?:get|set|static|async|let)\s*$/.test(prior)
  );
}

function unwrap(node: SyntaxNode): SyntaxNode | undefined {
  const parent = node.parent?.type ?? "";
  if (node.type === "formal_parameters" && parent === "arrow_function") {
    const [only] = node.named;
    return /^\(\s*\w+\s*\)$/.test(node.code) ? (only?.child("pattern") ?? only) : undefined;
  }
  // Formatters put a bar before the first member of a union that they break over lines.
  if (node.type === "union_type" && node.children[0]?.type === "|") return node.named[0];
  if (node.type !== "parenthesized_expression") return undefined;
  const [inner, second] = node.named;
  if (!inner || second || !/^(?:jsx_|binary_|ternary_|call_|await_|identifier)/.test(inner.type)) return undefined;
  const isWhole = words("return_statement variable_declarator arrow_function pair arguments").includes(parent);
  return (isWhole && !inner.text.startsWith("{")) || inner.type.startsWith("jsx_") ? inner : undefined;
}

function isInterfaceText(text: SyntaxNode): boolean {
  const holder = text.parent;
  const isAttribute = holder?.type === "string" && holder.parent?.type === "jsx_attribute";
  if (isAttribute ? !TEXT_ATTRIBUTES.includes(holder.parent?.children[0]?.text ?? "") : holder?.type !== "jsx_element")
    return false;
  return ![...text.ancestors()].some(
    ({ type, start, source }) => type.startsWith("jsx_") && NOT_FOR_READING.test(source.text.slice(start, start + 60)),
  );
}

const shared = {
  comments: ["comment", "hash_bang_line"],
  strings: words("string template_string regex template_literal_type"),
  interpolations: ["template_substitution"],
  quotesDifferOn: /^use\b.*\\/,
  trailingCommas: words(`arguments formal_parameters array object object_pattern array_pattern named_imports
    export_clause enum_body tuple_type type_parameters`),
  isOptional,
  unwrap,
  isInterfaceText,
  spacing: ({ left, right, gap }) => {
    const isBound = NO_BREAK_AFTER.includes(left.type) || NO_BREAK_BEFORE.includes(right.type);
    return isBound && breaksLine(gap);
  },
  locals: {
    name: "identifier",
    functions: FUNCTIONS,
    scopes: [
      ...FUNCTIONS,
      ...SIGNATURES,
      ...words("statement_block for_statement for_in_statement catch_clause switch_body"),
    ],
    declarations:
      words(`variable_declarator.name formal_parameters required_parameter.pattern optional_parameter.pattern
      arrow_function.parameter catch_clause.parameter for_in_statement.left`),
    patterns: words("array_pattern pair_pattern.value rest_pattern object_pattern assignment_pattern.left"),
    reflection: /\beval\b|\bwith\s*\(/,
    forbids: (use) => {
      const loop = use.closest(["for_in_statement"]);
      if (loop?.child("left")?.holds(use) && !loop.child("kind")) return true;
      // A function takes the name of its variable; injectors and test fixtures read the names of a constructor's parameters.
      const value = use.field === "name" || use.field === "left" ? use.sibling(2) : undefined;
      const list = use.closest(["formal_parameters"])?.parent;
      return /function|class/.test(value?.type ?? "") || list?.child("name")?.text === "constructor";
    },
  },
} satisfies Partial<Language>;

export const javascript: Language = {
  ...shared,
  name: "JavaScript",
  grammar: "javascript",
  files: /\.(?:[cm]?js|jsx)$/,
  interpreters: /\bnode\b/,
};
export const typescript: Language = { ...shared, name: "TypeScript", grammar: "typescript", files: /\.[cm]?ts$/ };
export const tsx: Language = { ...shared, name: "TSX", grammar: "tsx", files: /\.tsx$/ };
