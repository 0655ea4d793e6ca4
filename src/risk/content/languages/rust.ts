import { squeeze } from "../edit.ts";
import type { SyntaxNode } from "../syntax/node.ts";
import { type Language, words } from "./language.ts";

/** Macros that take plain expressions. Any other may see spelling and spacing. */
const PLAIN_MACRO =
  /^(?:(?:std|log|tracing|anyhow)::)?(?:e?print(?:ln)?|format|write(?:ln)?|panic|vec|(?:debug_)?assert(?:_eq|_ne)?|matches|unreachable|todo|anyhow|bail|ensure|trace|debug|info|warn|error)$/;
const isComment = (node: SyntaxNode): boolean => node.type.endsWith("_comment");
const macroOf = (node: SyntaxNode): string => node.closest(["macro_invocation"])?.child("macro")?.text ?? "";

/** An item with the attributes above it, which the grammar makes its siblings. */
function withAttributes(node: SyntaxNode): SyntaxNode[] {
  let item: SyntaxNode | undefined = node;
  for (let steps = 0; steps < 100 && item && (item.type === "attribute_item" || isComment(item)); steps++)
    item = item.sibling(1);
  const group = item ? [item] : [];
  for (
    let prior = item?.sibling(-1);
    prior && (prior.type === "attribute_item" || isComment(prior));
    prior = prior.sibling(-1)
  ) {
    if (!isComment(prior)) group.push(prior);
  }
  return group;
}

const marksTests = (group: readonly SyntaxNode[]): boolean =>
  group.some(({ type, code }) => type === "attribute_item" && squeeze(code) === "#[cfg(test)]");

function isTestOnly(node: SyntaxNode, isNew: (node: SyntaxNode) => boolean): boolean {
  if (
    [...node.ancestors()].some(
      (outer) => /^(?:mod|function|impl)_item$/.test(outer.type) && marksTests(withAttributes(outer)),
    )
  )
    return true;
  // A new item must bring all its attributes: it could otherwise take one from the item below.
  const group = withAttributes(node);
  return (
    /_(?:item|declaration)$/.test(group[0]?.type ?? "") &&
    marksTests(group) &&
    group.includes(node) &&
    group.every(isNew)
  );
}

export const rust: Language = {
  name: "Rust",
  grammar: "rust",
  files: /\.rs$/,
  comments: ["line_comment", "block_comment"],
  obeys: (comment, following, preceding) => {
    if (!/^[ \t]*\/(?:\/[/!]|\*[*!])/m.test(comment)) return undefined;
    // Documentation with nothing to document does not compile.
    const isInner = /^[ \t]*\/[/*]!/m.test(comment);
    const isMisplaced = isInner ? !/(?:^|\{|#!\[.*\])$/.test(preceding.trimEnd()) : /^\s*(?:[})\]]|$)/.test(following);
    if (isMisplaced) return { force: "code", text: comment };
    // Examples in documentation are compiled and run, and derive macros make help texts and schemas of it.
    const examples = /```|~~~|^[ \t]*\/\/[/!] {5}/m.exec(comment);
    if (
      /^\s*#\[(?:arg|clap|command|structopt|tool|derive\([^)]{0,200}(?:Parser|Args|Subcommand|JsonSchema|Display))/.test(
        following,
      )
    ) {
      return { force: "code", text: comment };
    }
    const end = Math.max(comment.lastIndexOf("```"), comment.lastIndexOf("~~~"));
    const isFenced = examples !== null && end > examples.index && (comment.match(/```|~~~/g)?.length ?? 0) % 2 === 0;
    return examples ? { force: "code", text: comment.slice(examples.index, isFenced ? end : undefined) } : undefined;
  },
  strings: words("string_literal raw_string_literal char_literal"),
  isVerbatim: (node) => node.type === "token_tree" && /stringify$/.test(node.sibling(-2)?.text ?? ""),
  trailingCommas: words(`arguments parameters array_expression field_initializer_list field_declaration_list
    enum_variant_list use_list type_arguments type_parameters struct_pattern`),
  spacing: ({ parent, left, right, gap }) => {
    if (!parent.type.startsWith("token_") || /^[([{,;]$/.test(left.type) || /^[)\]},;]$/.test(right.type))
      return undefined;
    const joinsSigns = !left.raw?.isNamed && !right.raw?.isNamed;
    return joinsSigns || !PLAIN_MACRO.test(macroOf(left)) ? gap === "" : undefined;
  },
  logCalls: /^(?:(?:log|tracing)::)?(?:trace|debug|info|warn|error|eprint(?:ln)?)!\(/,
  isTestOnly,
  locals: {
    name: "identifier",
    functions: ["function_item"],
    scopes: words("function_item block closure_expression for_expression"),
    declarations: words("let_declaration.pattern parameter.pattern for_expression.pattern closure_parameters"),
    patterns: words("tuple_pattern mut_pattern reference_pattern"),
    lateBinding: words("let_declaration for_expression"),
    exposed: words("shorthand_field_initializer scoped_identifier macro_invocation label lifetime"),
    barriers: words("function_item attribute_item macro_definition"),
    forbids: (use) => {
      // Attribute macros such as `#[get("/{id}")]` bind parameters by name.
      const owner = use.closest(["parameters"])?.parent;
      if (owner && withAttributes(owner).length > 1) return true;
      if (use.parent?.type !== "token_tree") return false;
      const [prior, next] = [use.sibling(-1)?.type ?? "", use.sibling(1)?.type ?? ""];
      const macro = macroOf(use);
      const isField =
        /(?:trace|debug|info|warn|error)$/.test(macro) &&
        !use.source.code.slice(use.parent.start, use.start).includes('"');
      return (
        !PLAIN_MACRO.test(macro) ||
        isField ||
        use.parent.text.startsWith("{") ||
        /^(?:\.|::)$/.test(prior) ||
        /^(?:=|::?|!)$/.test(next)
      );
    },
  },
};
