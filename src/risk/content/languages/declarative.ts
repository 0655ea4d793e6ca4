import { breaksLine, type Language, words } from "./language.ts";

export const css: Language = {
  name: "CSS",
  grammar: "css",
  files: /\.css$/,
  comments: ["comment"],
  strings: ["string_value"],
  quotesDifferOn: /\\/,
  isVerbatim: (node) => node.type === "call_expression" && /^url\(/i.test(node.text),
  isOptional: ({ type, parent, source, end }) =>
    type === ";" && parent?.type === "declaration" && /^\s*\}/.test(source.code.slice(end, end + 200)),
  // `a :hover` is not `a:hover`, nor `1px -2px` a subtraction. A comment between two names is not a space.
  spacing: ({ parent, left, right }) => {
    const isFree =
      /^(?:stylesheet|block|rule_set|keyframe_block(?:_list)?|child_selector|(?:adjacent_)?sibling_selector)$/.test(
        parent.type,
      ) ||
      /^[,(]$/.test(left.type) ||
      /^(?:[,;)]|block|keyframe_block_list|important)$/.test(right.type) ||
      (/^(?:declaration|feature_query)$/.test(parent.type) && (left.type === ":" || right.type === ":"));
    return isFree || /^\s|\s$/.test(parent.source.text.slice(left.end, right.start)) || "joined";
  },
};

export const terraform: Language = {
  name: "Terraform",
  grammar: "hcl",
  files: /\.(?:tf|tfvars|hcl)$/,
  comments: ["comment"],
  strings: words("string_lit quoted_template heredoc_template"),
  // A line break ends an argument, except inside round or square brackets. The grammar reads on.
  spacing: ({ parent, left, right, gap }) => {
    if (/^(?:config_file|tuple|function_call|function_arguments|for_\w+)$/.test(parent.type)) return undefined;
    if (/_start$|^[,(]$/.test(left.type) && parent.type !== "block") return undefined;
    return right.type === "object_end" || breaksLine(gap);
  },
  isOptional: ({ type, parent, source, end }) =>
    type === "," && parent?.type === "tuple" && /^\s*\]/.test(source.code.slice(end, end + 200)),
  powers: { process: /\bprovisioner\b/g },
};
