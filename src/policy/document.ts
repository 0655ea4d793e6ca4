import { type Document, isAlias, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, visit } from "yaml";
import { messageOf } from "../model/errors.ts";
import type { Origin } from "../model/finding.ts";
import { decodeText, type TextOptions } from "./text.ts";

export const MAX_BYTES = 1_000_000;
const MAX_DEPTH = 64;
const MAX_VALUES = 1_000_000;

export type KeyPath = readonly PropertyKey[];

/** A YAML or JSON file as data that still knows its lines. */
export interface DataFile {
  readonly value: unknown;
  /** The line of this key or item, or of the nearest thing above it that exists. */
  at(path: KeyPath): Origin;
  /** A map's keys in the file's order, which objects do not keep for keys like `2024`. */
  keys(path: KeyPath): string[];
}

/** Counts values as if aliases were written out, without writing them out. */
function expandedSize(value: unknown, depth: number, known: Map<object, number>): number {
  if (typeof value !== "object" || value === null) return 1;
  if (depth > MAX_DEPTH) return Number.POSITIVE_INFINITY;
  let size = known.get(value);
  if (size !== undefined) return size;
  known.set(value, Number.POSITIVE_INFINITY);
  size = Object.values(value).reduce<number>((sum, item) => sum + expandedSize(item, depth + 1, known), 1);
  known.set(value, size);
  return size;
}

function locate(document: Document, path: KeyPath): { node: unknown; offset: number } {
  let node: unknown = document.contents;
  let offset = isNode(node) ? (node.range?.[0] ?? 0) : 0;
  for (const step of path) {
    if (isAlias(node)) node = node.resolve(document);
    const pair = isMap(node)
      ? node.items.find(({ key }) => isScalar(key) && String(key.value) === String(step))
      : undefined;
    const marker = pair ? pair.key : isSeq(node) ? node.items[Number(step)] : undefined;
    if (!isNode(marker)) return { node: undefined, offset };
    offset = marker.range?.[0] ?? offset;
    node = pair ? pair.value : marker;
  }
  return { node: isAlias(node) ? node.resolve(document) : node, offset };
}

/** Undefined, with the causes reported, if the file cannot be read as data. */
export function readDataFile(
  bytes: Uint8Array,
  { file, report, maxBytes = MAX_BYTES }: Omit<TextOptions, "maxBytes"> & { maxBytes?: number },
): DataFile | undefined {
  const text = decodeText(bytes, { file, maxBytes, report });
  if (text === undefined) return undefined;
  const lineCounter = new LineCounter();
  const lineAt = (offset: number): Origin => ({ file, line: lineCounter.linePos(offset).line || 1 });
  try {
    const document = parseDocument(text, { lineCounter, merge: true, prettyErrors: false, logLevel: "silent" });
    for (const { pos, message } of document.errors) {
      const hint = /^[@*`%]/.test(text.charAt(pos[0])) ? "put the value in quotes" : undefined;
      report({
        ...lineAt(pos[0]),
        severity: "fatal",
        problem: message.charAt(0).toLowerCase() + message.slice(1),
        hint,
      });
    }
    if (document.errors.length > 0) return undefined;

    let unresolved = false;
    const anchors = new Set<string>();
    visit(document, {
      Node(_, node) {
        if (isAlias(node) && !anchors.has(node.source)) {
          unresolved = true;
          const problem = `"*${node.source}" is read as an alias, and there is no such anchor`;
          report({
            ...lineAt(node.range?.[0] ?? 0),
            severity: "fatal",
            problem,
            hint: "if it is a pattern, put it in quotes",
          });
        }
        if (node.anchor) anchors.add(node.anchor);
        // 007 and 1e3 are logins, not numbers.
        if (isScalar(node) && typeof node.value === "number" && String(node.value) !== node.source)
          node.value = node.source;
      },
    });
    if (unresolved) return undefined;

    const value: unknown = document.toJS({ maxAliasCount: 10_000 });
    if (expandedSize(value, 0, new Map()) > MAX_VALUES) {
      throw new RangeError(`it nests more than ${MAX_DEPTH} deep, or its aliases expand to over a million values`);
    }
    return {
      value,
      at: (path) => lineAt(locate(document, path).offset),
      keys(path) {
        const { node } = locate(document, path);
        const written = isMap(node) ? node.items.map(({ key }) => String(isScalar(key) ? key.value : key)) : [];
        const map = path.reduce<unknown>((parent, step) => Object(parent)[step], value);
        const present = new Set(Object.keys(Object(map)));
        return [...new Set([...written.filter((key) => present.has(key)), ...present])];
      },
    };
  } catch (error) {
    report({ file, severity: "fatal", problem: `the file cannot be read: ${messageOf(error)}` });
    return undefined;
  }
}
