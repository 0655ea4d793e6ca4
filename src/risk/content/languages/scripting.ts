import type { SyntaxNode } from "../syntax/node.ts";
import { breaksLine, type Language, words } from "./language.ts";

export const ruby: Language = {
  name: "Ruby",
  grammar: "ruby",
  files: /\.(?:rb|rake|gemspec|ru)$|(?:^|\/)(?:Gemfile|Rakefile)$/,
  interpreters: /\bruby\b/,
  comments: ["comment"],
  strings: words("string heredoc_body regex subshell delimited_symbol bare_string bare_symbol character"),
  interpolations: ["interpolation"],
  quotesDifferOn: /[\\#]/,
  trailingCommas: words("argument_list array hash"),
  isOptional: ({ type, parent }) =>
    type === ";" && parent?.type !== "block_parameters" && parent?.type !== "empty_statement",
  // Whether `a -1`, `a [1]` or `a *b` is a call depends on what `a` is, which the grammar cannot know.
  spacing: ({ parent, left, right, gap }) => {
    if (right.type === "argument_list" || right.type === "[") return `${gap === ""}${breaksLine(gap)}`;
    const isOperator = (node: SyntaxNode): boolean => /^(?:[-+*/%&?:]|\*\*|<<|::)$/.test(node.type);
    if (isOperator(left) && parent.type !== "pair") {
      return gap === "" && /[ \t]/.test(left.source.code[left.start - 1] ?? "");
    }
    return (
      /^(?:binary|conditional|assignment|range|\w+_modifier)$/.test(parent.type) &&
      !right.raw?.isNamed &&
      breaksLine(gap)
    );
  },
  logCalls: /^(?:warn|(?:\$stderr|STDERR)\.puts)[("']/,
  locals: {
    name: "identifier",
    functions: ["method", "singleton_method"],
    scopes: words("method singleton_method block do_block lambda"),
    declarations: words("assignment.left block_parameters method_parameters lambda_parameters exception_variable"),
    patterns: words("left_assignment_list destructured_parameter"),
    // With no receiver the word may be a variable after all, and `name:` with no value reads one.
    isMember: ({ field, parent }) =>
      (field === "method" && !!parent?.child("receiver")) || (field === "key" && !!parent?.child("value")),
    barriers: words("method singleton_method class singleton_class"),
    reflection: /\b(?:binding|eval|local_variables?\w*|instance_eval|class_eval|ERB)\b/,
  },
  powers: {
    process: /`|%x[({[]|(?<![\w.:])(?:system|exec|spawn) +(?![ =])|(?<![\w.:])(?:system|exec|spawn) {3}/g,
    eval: /(?<![\w.:])eval |\.constantize\b/g,
  },
};

/** Markup outside the PHP tags, in a file with no script or style for it to be part of. */
function isPageText(text: SyntaxNode): boolean {
  const { source, start, end } = text;
  if (text.parent?.type !== "text" || /<(?:script|style|textarea|option)\b/i.test(source.text)) return false;
  const markup = source.text.slice(start, end);
  const insideTag = /^[^<]*>/.test(markup) || markup.lastIndexOf("<") > markup.lastIndexOf(">");
  return !insideTag && /<\/[a-z]/i.test(markup);
}

export const php: Language = {
  name: "PHP",
  grammar: "php",
  files: /(?<!\.blade)\.php$/,
  interpreters: /\bphp\b/,
  comments: ["comment"],
  // Reflection gives frameworks the comments that open with two stars, and they read types from them.
  obeys: (comment, following) => {
    // A closing tag ends a line comment, and what follows it is sent to the browser.
    if (following.startsWith("?>") && !comment.endsWith("*/")) return { force: "instruction", text: "?>" };
    const tags = comment.includes("/**")
      ? comment.match(/@(?:var|param|return|property\S*|method) +\S+|@[A-Z]\w*/g)
      : null;
    return tags ? { force: "code", text: tags.join(" ") } : undefined;
  },
  strings: words("string encapsed_string heredoc nowdoc shell_command_expression text"),
  interpolations: ["variable_name"],
  quotesDifferOn: /[\\$]/,
  trailingCommas: words("arguments formal_parameters array_creation_expression match_block"),
  // What stands outside the tags is sent to the browser, spaces too.
  exactly: /^\s+|\?>\s*/g,
  logCalls: /^(?:error_log\(|fwrite\(STDERR,|\\Log::(?:debug|info|notice|warning|error|critical)\()/,
  isInterfaceText: isPageText,
  locals: {
    name: "name",
    functions: words("function_definition method_declaration"),
    scopes: words("function_definition method_declaration anonymous_function arrow_function"),
    declarations: words("assignment_expression.left catch_clause.name foreach_statement"),
    patterns: words("variable_name list_literal pair by_ref"),
    members: words(`member_access_expression.name member_call_expression.name nullsafe_member_access_expression.name
      nullsafe_member_call_expression.name scoped_call_expression.name function_call_expression.function argument.name`),
    barriers: ["declaration_list"],
    reflection:
      /\b(?:compact|extract|get_defined_vars|eval|global|parse_str|(?:include|require)(?:_once)?)\b|\$\$|\$\{/i,
    forbids: (use, names) =>
      use.parent?.type !== "variable_name" ||
      names.includes("http_response_header") ||
      /parameter$|^scoped_property_access_expression$/.test(use.parent.parent?.type ?? ""),
  },
  powers: { process: /`/g, eval: /\b(?:include|require)(?:_once)?[ (]+\$/g },
};

const SHELL_LISTS = words(`program compound_statement do_group if_statement elif_clause else_clause while_statement
  for_statement subshell case_item`);

export const shell: Language = {
  name: "shell",
  grammar: "bash",
  files: /\.(?:sh|bash)$/,
  interpreters: /\b(?:ba|da|a)?sh\b/,
  comments: ["comment"],
  // Only at the start of a word does `#` begin a comment.
  isComment: ({ source, start }) =>
    /(?:^|(?:^|[^\\])[\s;])$/.test(source.text.slice(Math.max(0, start - 8), start).replaceAll("\\\n", "")),
  commentsCountIf: /\b(?:sed|awk|grep|head|tail|cat|cut)\b[^\n|;]{0,200}\$\{?(?:0|BASH_SOURCE)\b/,
  strings: words("string raw_string ansi_c_string translated_string heredoc_body expansion"),
  interpolations: words("simple_expansion expansion variable_name"),
  isVerbatim: ({ type }) => type === "heredoc_redirect" || type === "regex",
  isOptional: ({ type, parent }) => type === ";" && SHELL_LISTS.includes(parent?.type ?? ""),
  // Space splits words and a line break ends a command. To the shell a carriage return is a letter.
  spacing: ({ parent, left, right, gap }) => {
    const space = gap.replaceAll("\\\n", "");
    if (/[\r\\]/.test(space)) return space;
    if (/^(?:\|&?|\|\||&&|then|do|else|\{|;;|\))$/.test(left.type) && (space !== "" || /^[|&;)]/.test(left.type))) {
      return "free";
    }
    if (right.type === ";;" || right.type === "case_item" || parent.type === "function_definition") return "free";
    if (space.includes("\n")) return "break";
    const isBesideOperator = [left, right].some(({ type }) => /^[|&;]/.test(type));
    return (
      isBesideOperator ||
      (parent.type === "file_redirect" && /^[<>]+$/.test(left.type) && right.type !== "process_substitution") ||
      space !== ""
    );
  },
  exactly: /\r/g,
  logCalls:
    /^(?:(?:echo|printf) (?!-v)[^<>]*1?>&2$|(?:logger|log|log_(?:debug|info|warn|warning|error)|warn|die) [^<>]*$)/,
  locals: {
    name: "variable_name",
    functions: ["function_definition"],
    scopes: ["function_definition"],
    declarations: ["declaration_command"],
    patterns: ["variable_assignment.name"],
    lateBinding: ["declaration_command"],
    reflection: /\b(?:eval|export|declare|typeset|readonly|unset|set)\b|\$\{!|\blocal\s+-/,
    // A local is seen by every function that is called, so the names must appear nowhere else.
    forbids: (use, names) => {
      const owner = use.closest(["function_definition"]);
      const { code } = use.source;
      const outside = code.slice(0, owner?.start) + code.slice(owner?.end);
      const declaration = use.closest(["declaration_command"]);
      return (
        (declaration !== undefined && declaration.parent?.parent !== owner) ||
        (use.parent?.type === "variable_assignment" && use.parent.parent?.type === "command") ||
        /^[ \t]*(?:source|\.) |\bset -\w*a|_proxy\b/m.test(code) ||
        new RegExp(`\\b(?:${names.join("|")})\\b`).test(outside)
      );
    },
  },
  powers: {
    eval: /(?:^|[\s;(])eval\s|\|\s?(?:sudo )?(?:ba|z)?sh\b|\b(?:(?:ba)?sh|python3?) -c\b|\b(?:node|perl|ruby) -e\b/gm,
    network: /(?:^|[\s;(|`])(?:curl|wget|nc|ncat|ssh|scp|sftp|telnet|socat)\s/gm,
  },
};
