import { isAlias, isMap, isNode, isScalar, isSeq, parseAllDocuments, type Scalar } from "../../../libraries/yaml.ts";
import type { Span } from "../align.ts";
import { blank } from "../edit.ts";
import { Unreadable } from "../findings.ts";
import type { Reading, Token } from "./format.ts";

// Such a file is text for a template engine, whose output depends on indentation and quotes.
const TEMPLATE = /<%|\{%|(?<!\$)\{\{/;

/** Whether YAML 1.1 and 1.2 both read these bare words as a string: `no`, `1:30` and `0755` are not. */
const isPlainString = (text: string): boolean =>
  /^(?:[\p{L}/_]|\.{1,2}\/|--?[a-z])/u.test(text) &&
  !/^(?:y|n|yes|no|on|off|true|false|null|[_\d]+|e[-+\d]+)$/i.test(text);

function scalarToken(node: Scalar, span: Span, isKey: boolean, text: string): Token {
  const value = String(node.source ?? "");
  const isString = node.type !== "PLAIN" || isPlainString(value);
  // Tools that substitute variables work on the text, before quotes are read.
  const style = /\$[{(\w]|\{\{/.test(value) ? text[span.start] : "";
  const meaning = `${isString ? '"' : "="}${node.type === "PLAIN" && style ? "plain" : style}\0${value}`;
  return { ...span, meaning, ...(isString && !isKey && !node.tag && !node.anchor && { message: value }) };
}

export function readYaml(text: string, path: string): Reading {
  const tokens: Token[] = [];
  const scalars: Span[] = [];
  const quoted: Span[] = [];
  const mark = (meaning: string, start: number): Token => ({ start, end: start, meaning });

  for (const document of parseAllDocuments(text, { schema: "failsafe", uniqueKeys: false, prettyErrors: false })) {
    if (document.errors.length > 0) throw new Unreadable("does not parse as YAML");
    tokens.push(
      mark(`--- ${document.directives.yaml.explicit && document.directives.yaml.version}`, document.range[0]),
    );
    const pending: ({ node: unknown; isKey: boolean } | Token)[] = [{ node: document.contents, isKey: false }];
    for (let next = pending.pop(); next; next = pending.pop()) {
      if ("meaning" in next) {
        tokens.push(next);
        continue;
      }
      const { node, isKey } = next;
      const [start = 0, end = 0] = (isNode(node) && node.range) || [];
      if (isAlias(node)) tokens.push({ start, end, meaning: `*${node.source}` });
      else if (!isNode(node)) tokens.push(mark("absent", tokens.at(-1)?.end ?? 0));
      else if (node.tag || node.anchor) tokens.push(mark(`!${node.tag}&${node.anchor}`, start));
      if (isScalar(node)) {
        tokens.push(scalarToken(node, { start, end }, isKey, text));
        scalars.push({ start, end });
        if (node.type !== "PLAIN") quoted.push({ start, end });
      } else if (isMap(node) || isSeq(node)) {
        tokens.push(mark(isMap(node) ? "{" : "[", start));
        pending.push(mark("end", Math.max(start, end - 1)));
        const items = isMap(node)
          ? node.items.flatMap(({ key, value }) => [
              { node: key, isKey: true },
              { node: value, isKey: false },
            ])
          : node.items.map((item) => ({ node: item, isKey: false }));
        for (const item of items.reverse()) pending.push(item);
      }
    }
  }
  if (TEMPLATE.test(/(?:^|\/)templates\//.test(path) ? text : blank(text, quoted)) || /<%/.test(text)) {
    throw new Unreadable("is a template, not plain YAML");
  }
  const comments = [...blank(text, scalars).matchAll(/(?<!\S)#[^\r\n]*/g)].map(({ index, 0: comment }) => ({
    start: index,
    end: index + comment.length,
  }));
  return { tokens, comments };
}
