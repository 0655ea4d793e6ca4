import type { Origin } from "../model/finding.ts";
import { jsonTree } from "./json-tree.ts";
import { decodeText, type TextOptions } from "./text.ts";
import { type Flaw, TOO_DEEP, type Tree } from "./tree.ts";
import { yamlTree } from "./yaml-tree.ts";

export const MAX_BYTES = 1_000_000;
/** After the first few, a parser's errors only follow from each other. */
const MAX_FLAWS = 5;

export type KeyPath = readonly PropertyKey[];

/** A YAML or JSON file as data that still knows its lines. */
export interface DataFile {
  readonly value: unknown;
  /** The line of this key or item, or of the nearest thing above it that exists. */
  at(path: KeyPath): Origin;
  /** A map's keys in the file's order, which objects do not keep for keys like `2024`. */
  keys(path: KeyPath): string[];
}

function lineFinder(text: string): (offset: number) => number {
  const breaks = Array.from(text.matchAll(/\n/g), (match) => match.index);
  return (offset) => {
    let [low, high] = [0, breaks.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((breaks[middle] ?? 0) < offset) low = middle + 1;
      else high = middle;
    }
    return low + 1;
  };
}

function locate({ value, places }: Tree, path: KeyPath): { node: unknown; offset: number } {
  let node = value;
  let [offset = 0] = places.get(Object(node))?.values() ?? [];
  for (const step of path) {
    const next = places.get(Object(node))?.get(String(step));
    if (next === undefined) return { node: undefined, offset };
    [node, offset] = [Object(node)[step], next];
  }
  return { node, offset };
}

const PASTING_FLAWS = [
  { pattern: /^```/m, problem: "this Markdown fence does not belong in the file" },
  {
    pattern: /^[^#"'\n]*?[\u00A0\u3000]/m,
    problem: "this line holds a space that is not an ordinary one",
    hint: "type it again",
  },
  {
    pattern: /^ *\t[ \t]*[^\s#]/m,
    problem: "this line is indented with a tab",
    hint: "YAML takes only spaces",
    yamlOnly: true,
  },
];

/** What pasting leaves behind is hard to see, and a parser's own words for it lead elsewhere. */
function pastingFlaw(text: string, json: boolean): Flaw | undefined {
  for (const { pattern, problem, hint, yamlOnly } of PASTING_FLAWS) {
    const offset = json && yamlOnly ? -1 : text.search(pattern);
    if (offset >= 0) return { offset, problem, hint };
  }
  return undefined;
}

export interface DataOptions extends Omit<TextOptions, "maxBytes"> {
  readonly maxBytes?: number;
  /** The default goes by the file's name. */
  readonly json?: boolean;
}

/** Undefined, with the causes reported, if the file cannot be read as data. */
export function readDataFile(
  bytes: Uint8Array,
  { file, report, maxBytes = MAX_BYTES, json = /\.jsonc?$/i.test(file) }: DataOptions,
): DataFile | undefined {
  const text = decodeText(bytes, { file, maxBytes, report });
  if (text === undefined) return undefined;
  const flaws: Flaw[] = [];
  let tree: Tree;
  try {
    tree = (json ? jsonTree : yamlTree)(text, flaws);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    const cause = error.message.includes("call stack") ? TOO_DEEP : error.message;
    report({ file, severity: "fatal", problem: `the file cannot be read: ${cause}` });
    return undefined;
  }

  const lineAt = lineFinder(text);
  const pasted = flaws.some(({ harmless }) => !harmless) && pastingFlaw(text, json);
  for (const { offset, problem, hint, harmless } of pasted ? [pasted] : flaws.slice(0, MAX_FLAWS)) {
    report({ file, line: lineAt(offset), severity: harmless ? "warning" : "fatal", problem, hint });
  }
  if (flaws.some(({ harmless }) => !harmless)) return undefined;
  return {
    value: tree.value,
    at: (path) => ({ file, line: lineAt(locate(tree, path).offset) }),
    keys(path) {
      const { node } = locate(tree, path);
      return Array.isArray(node) ? [] : [...(tree.places.get(Object(node))?.keys() ?? [])];
    },
  };
}
