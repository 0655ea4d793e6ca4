import type { Language } from "../languages/language.ts";
import type { SyntaxNode } from "./node.ts";

/** Characters of a string, of markup, or of anything else that is compared letter by letter. */
export const TEXT = "#text";

/** A child that counts, and the gap before it. */
export interface Part {
  readonly node: SyntaxNode;
  readonly gap: string;
}

const SPACE = /^[ \t\r\n]*$/;
const isSpace = (text: string): boolean => SPACE.test(text.replace(/\\\r?\n/g, ""));

/** All that is significant in a node, in order. Every character is in a part, or is space, comment or optional. */
export function partsOf(node: SyntaxNode, language: Language): Part[] {
  if (language.isVerbatim?.(node)) return textAround(node, []);
  if (language.strings.includes(node.type)) {
    return textAround(
      node,
      node.children.filter(({ type }) => language.interpolations?.includes(type)),
    );
  }
  if (node.type === "jsx_element") {
    const nested = node.children.filter(({ type }) => type.startsWith("jsx_") && type !== "jsx_text");
    return textAround(node, nested).filter((part) => !isJsxNothing(part.node, node));
  }

  const { code } = node.source;
  const parts: Part[] = [];
  let [done, gap] = [node.start, ""];
  const add = (part: SyntaxNode): void => {
    parts.push({ node: part, gap });
    gap = "";
  };
  const advance = (to: number): void => {
    // Grammars keep some tokens to themselves: they show only as text between the children.
    const between = code.slice(done, to);
    if (isSpace(between)) gap += between;
    else add(node.piece("#hidden", done, to));
  };
  for (const child of node.children) {
    advance(child.start);
    done = child.end;
    if (isSpace(child.code) && !isLiteral(child, language)) gap += child.code;
    else if (language.isOptional?.(child)) gap += "\n";
    else add(language.unwrap?.(child) ?? child);
  }
  advance(node.end);
  return language.trailingCommas?.includes(node.type) ? withoutTrailingComma(parts) : parts;
}

/** A node that is blank and still says something, as the spaces between two PHP tags do. */
function isLiteral(node: SyntaxNode, language: Language): boolean {
  return language.strings.includes(node.type) && node.code === node.text;
}

/** Empty text, and braces that hold only a comment and follow a tag: after text they keep its spaces apart. */
function isJsxNothing(part: SyntaxNode, element: SyntaxNode): boolean {
  if (part.type === TEXT) return jsxText(part.text) === "";
  if (part.type !== "jsx_expression" || !/^\{\s*\}$/.test(part.code)) return false;
  const { text } = element.source;
  return /[>}]\s*$/.test(text.slice(Math.max(0, part.start - 200), part.start));
}

function textAround(node: SyntaxNode, holes: readonly SyntaxNode[]): Part[] {
  const nodes: SyntaxNode[] = [];
  let done = node.start;
  for (const hole of holes) {
    nodes.push(node.piece(TEXT, done, hole.start), hole);
    done = hole.end;
  }
  nodes.push(node.piece(TEXT, done, node.end));
  return nodes.map((part) => ({ node: part, gap: "" }));
}

function withoutTrailingComma(parts: Part[]): Part[] {
  const [last, comma, closer] = [-3, -2, -1].map((index) => parts.at(index)?.node.type ?? "");
  const isIdle = comma === "," && /^[)\]}>]$/.test(closer ?? "") && !/^(?:[,([{<]|rest_pattern|)$/.test(last ?? "");
  return isIdle ? parts.toSpliced(-2, 1) : parts;
}

/** JSX drops space that holds a line break from the ends of a text, and makes one space of it within. */
export function jsxText(text: string): string {
  const lines = text.split(/\r?\n/);
  const trimmed = lines.map((line, index) => {
    let [start, end] = [0, line.length];
    while (index > 0 && /[ \t]/.test(line[start] ?? "")) start++;
    while (index < lines.length - 1 && end > start && /[ \t]/.test(line[end - 1] ?? "")) end--;
    return line.slice(start, end);
  });
  return trimmed.filter((line) => line !== "").join(" ");
}

/** What a string with no interpolation says, whichever quotes it has. */
export function unquoted(node: SyntaxNode, language: Language): string | undefined {
  if (!language.quotesDifferOn || !language.strings.includes(node.type)) return undefined;
  const [, prefix = "", , body] = /^([a-zA-Z]{0,2})(["'])(?!\2\2)(.*)\2$/.exec(node.text) ?? [];
  if (body === undefined || language.quotesDifferOn.test(body)) return undefined;
  const escapesQuotes = !/r/i.test(prefix) && node.parent?.type !== "jsx_attribute";
  return `${prefix}"${escapesQuotes ? body.replace(/\\(.)/g, (all, sign) => (/["']/.test(sign) ? sign : all)) : body}`;
}
