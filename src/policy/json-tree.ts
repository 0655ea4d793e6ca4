import { type Node, type ParseError, parseTree, printParseErrorCode } from "jsonc-parser";
import {
  asWritten,
  type Entry,
  type Flaw,
  MAX_DEPTH,
  type Places,
  placedList,
  placedMap,
  TOO_DEEP,
  type Tree,
} from "./tree.ts";

/** Never quotes the text, which may be a secret. */
function explain({ error, offset }: ParseError, text: string): Flaw {
  const words = printParseErrorCode(error)
    .replace(/(?<=[a-z])[A-Z]/g, " $&")
    .toLowerCase();
  const hint = /['‘’“”@\w]/.test(text.charAt(offset))
    ? 'write keys and text in straight double quotes: "ana"'
    : undefined;
  return { offset, problem: `this is not valid JSON: ${words}`, hint };
}

/** JSON, with comments and trailing commas allowed. */
export function jsonTree(text: string, flaws: Flaw[]): Tree {
  const places: Places = new WeakMap();
  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  if (errors[0]) flaws.push(explain(errors[0], text));

  function build(node: Node | undefined, depth: number): unknown {
    if (!node) return null;
    if (depth > MAX_DEPTH) throw new RangeError(TOO_DEEP);
    const { type, value, offset, length, children = [] } = node;
    if (type === "number") return asWritten(value, text.slice(offset, offset + length));
    if (type === "array") {
      return placedList(
        children.map((item) => ({ value: build(item, depth + 1), offset: item.offset })),
        places,
      );
    }
    if (type !== "object") return value;
    const entries = new Map<string, Entry>();
    for (const { offset, children: [key, item] = [] } of children) {
      const name = String(key?.value);
      if (entries.has(name))
        flaws.push({ offset, problem: `the key "${name}" is repeated; the last one counts`, harmless: true });
      entries.set(name, { value: build(item, depth + 1), offset });
    }
    return placedMap(entries, places);
  }
  return { value: errors.length > 0 ? null : build(root, 0), places };
}
