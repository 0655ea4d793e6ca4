import type { CommentRule } from "../comments.ts";
import type { Source, SyntaxNode } from "../syntax/node.ts";
import { type Language, words } from "./language.ts";

const PREPROCESSOR = /^[ \t]*#.*/gm;

/** A backslash, or its trigraph, joins the next line to the comment or splits its end. */
const splices: CommentRule = (comment) =>
  /^[ \t]*\/\/.*(?:\\|\?\?\/)[ \t\r]*$|\*(?:\\|\?\?\/)[ \t\r]*\n\//m.test(comment)
    ? { force: "instruction", text: comment }
    : undefined;

const definitions = new WeakMap<Source, string>();

function macrosOf(source: Source): string {
  const macros =
    definitions.get(source) ??
    source.code
      .replace(/\\\r?\n/g, "")
      .match(/^[ \t]*#[ \t]*define.*/gm)
      ?.join("\n") ??
    "";
  definitions.set(source, macros);
  return macros;
}

/** A macro can turn its arguments, spaces and all, into a string. */
function isStringified(node: SyntaxNode): boolean {
  const callee = node.type === "argument_list" ? (node.parent?.child("function")?.text ?? "") : "";
  if (!/^\w+$/.test(callee)) return false;
  const macros = macrosOf(node.source);
  return (
    /^_*(?:\w*_)?(?:X?STR|TO_?STR(?:ING)?|STRINGI[FZ]\w*|QUOTE)_*$|stringify/.test(callee) ||
    (macros.includes(`${callee}(`) && /[^#\s][ \t]*#[ \t]*\w/.test(macros))
  );
}

const shared = {
  comments: ["comment"],
  obeys: splices,
  strings: words("string_literal raw_string_literal char_literal system_lib_string"),
  isVerbatim: isStringified,
  // A backslash at the end of a line joins what stands around it.
  spacing: ({ gap }) => /^(?:\\\r?\n)+$/.test(gap),
  trailingCommas: words("initializer_list enumerator_list"),
  preprocessor: PREPROCESSOR,
  hasMacros: true,
  logCalls:
    /^(?:f?printf\(stderr,|(?:perror|syslog|printk|warnx?|infof|failf|q(?:Debug|Info|Warning|Critical)|g_(?:debug|message|warning)|(?:pr|dev)_(?:err|warn|info|debug|dbg|notice)|(?:[A-Z]{1,12}_)?[AV]?LOG(?:[DIWEV]|CONFIG|_(?:TRACE|DEBUG|DBG|INFO?|WA?RN(?:ING)?|ERR(?:OR)?|FATAL))?|log_(?:trace|debug|info|warn(?:ing)?|err(?:or)?|fatal))\()/,
  locals: {
    name: "identifier",
    functions: ["function_definition"],
    scopes: words(`function_definition compound_statement for_statement for_range_loop if_statement while_statement
      switch_statement lambda_expression catch_clause`),
    declarations: words("declaration.declarator parameter_declaration.declarator for_range_loop.declarator"),
    patterns: words(
      "init_declarator.declarator pointer_declarator.declarator array_declarator.declarator reference_declarator",
    ),
    lateBinding: ["for_range_loop"],
    barriers: ["field_declaration_list"],
    // A macro may use a variable that it is not given, or spell out one that it is.
    reflection: /\b(?:extern|asm|__asm__|[A-Z][A-Z\d_]{2,}(?=\s?\())\b|^[ \t]*#/m,
    forbids: (use, names) => {
      const prototype = use
        .closest(["parameter_list"])
        ?.parent?.closest(["declaration", "parameter_declaration", "function_definition"]);
      const inMacro = new RegExp(`\\b(?:${names.join("|")})\\b`).test(macrosOf(use.source));
      return inMacro || (prototype !== undefined && prototype.type !== "function_definition");
    },
  },
} satisfies Partial<Language>;

export const c: Language = { ...shared, name: "C", grammar: "c", files: /\.[ch]$/ };
export const cpp: Language = {
  ...shared,
  name: "C++",
  grammar: "cpp",
  files: /\.(?:[ch](?:pp|xx|\+\+)|cc|hh|ipp|tcc)$/,
};

export const csharp: Language = {
  name: "C#",
  grammar: "csharp",
  files: /\.cs$/,
  comments: ["comment"],
  strings: words(`string_literal verbatim_string_literal raw_string_literal interpolated_string_expression
    character_literal interpolation_format_clause`),
  interpolations: ["interpolation"],
  trailingCommas: words("initializer_expression enum_member_declaration_list collection_expression switch_expression"),
  preprocessor: PREPROCESSOR,
  logCalls: /^(?:System\.)?(?:Console\.Error|Debug|Trace)\.Write(?:Line)?\(/,
  locals: {
    name: "identifier",
    functions: words("method_declaration constructor_declaration accessor_declaration"),
    scopes: words("block for_statement foreach_statement using_statement fixed_statement catch_clause switch_body"),
    declarations: words("variable_declarator.name foreach_statement.left catch_declaration.name"),
    lateBinding: ["foreach_statement"],
    members: words("member_access_expression.name member_binding_expression.name argument.name"),
    exposed: words("anonymous_object_creation_expression labeled_statement goto_statement subpattern with_initializer"),
    // A query carries its variables' names into the types it makes.
    barriers: words("query_expression tuple_expression"),
    reflection: /\bnameof\b|\bThrowIf\w+/,
    forbids: (use) =>
      use.field === "type" || (use.field === "left" && use.parent?.parent?.type === "initializer_expression"),
  },
};

export const java: Language = {
  name: "Java",
  grammar: "java",
  files: /\.java$/,
  comments: ["line_comment", "block_comment"],
  // The compiler expands these before it looks for the end of the comment.
  obeys: (comment) =>
    comment.includes("\\u") ? { force: "instruction", text: comment.slice(comment.indexOf("\\u")) } : undefined,
  strings: ["string_literal", "character_literal"],
  trailingCommas: words("array_initializer enum_body element_value_array_initializer"),
  logCalls: /^System\.err\.print(?:ln|f)?\(|^Log\.[vdiwe]\(/,
  locals: {
    name: "identifier",
    functions: words("method_declaration constructor_declaration"),
    scopes: words(
      "block constructor_body for_statement enhanced_for_statement lambda_expression catch_clause switch_block",
    ),
    // A method's parameters are left out: frameworks bind them by name.
    declarations: words(`variable_declarator.name enhanced_for_statement.name catch_formal_parameter.name
      lambda_expression.parameters inferred_parameters`),
    lateBinding: ["enhanced_for_statement"],
    members: words("field_access.field method_invocation.name"),
    exposed: words(
      "switch_label method_reference labeled_statement break_statement continue_statement element_value_pair",
    ),
    barriers: ["class_body"],
    reflection: /\\u/,
  },
};
