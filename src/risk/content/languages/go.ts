import type { SyntaxNode } from "../syntax/node.ts";
import { breaksLine, type Language, words } from "./language.ts";

const FUNCTIONS = words("function_declaration method_declaration func_literal");
/** Nodes whose children each end at a line break. */
const LISTS = words(`source_file statement_list block field_declaration_list interface_type import_spec_list
  const_declaration var_spec_list type_declaration expression_switch_statement type_switch_statement select_statement`);
const ENDS_STATEMENT = /(?:[\p{L}\p{N}_)\]}"'`]|\+\+|--)$/u;
const OPENS_CLAUSE = words(
  "case else for func go defer if import range switch var const type struct interface map chan",
);

/** Go ends a statement at a line break after a name, a value or a bracket. The grammar reads on. */
function isMalformed(node: SyntaxNode): boolean {
  const children = node.children.filter(({ type }) => type !== "comment");
  return children.some((right, index) => {
    const left = children[index - 1];
    if (!left || (LISTS.includes(node.type) && right.type !== "{") || OPENS_CLAUSE.includes(left.type)) return false;
    const { code } = node.source;
    return (
      breaksLine(code.slice(left.end, right.start)) &&
      ENDS_STATEMENT.test(code.slice(Math.max(left.start, left.end - 2), left.end))
    );
  });
}

export const go: Language = {
  name: "Go",
  grammar: "go",
  files: /\.go$/,
  comments: ["comment"],
  // The comment above `import "C"` is compiled as C.
  obeys: (comment, following) =>
    /^\s*(?:import\s*(?:\(\s*)?)?"C"/.test(following) ? { force: "instruction", text: comment } : undefined,
  strings: words("interpreted_string_literal raw_string_literal rune_literal"),
  trailingCommas: words("argument_list parameter_list literal_value type_arguments type_parameter_list"),
  isOptional: ({ type, parent }) => type === ";" && LISTS.includes(parent?.type ?? ""),
  isMalformed,
  logCalls: /^fmt\.Fprint(?:f|ln)?\(os\.Stderr,/,
  locals: {
    name: "identifier",
    functions: FUNCTIONS,
    scopes: [
      ...FUNCTIONS,
      ...words(`block if_statement for_statement expression_switch_statement type_switch_statement expression_case
        type_case default_case communication_case function_type method_elem`),
    ],
    declarations: words(
      "short_var_declaration.left var_spec.name const_spec.name range_clause.left parameter_declaration.name",
    ),
    patterns: ["expression_list"],
    lateBinding: words("short_var_declaration var_spec const_spec range_clause"),
    forbids: (use) => {
      // The key in `T{name: value}` is a field or a variable, and only types can tell.
      if (use.parent?.field === "key") return true;
      const clause = use.parent?.parent;
      return clause?.type === "range_clause" && use.parent?.field === "left" && clause.children[1]?.type !== ":=";
    },
  },
};
