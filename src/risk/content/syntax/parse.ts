import { readFileSync } from "node:fs";
import type { Parser, Point, Tree } from "web-tree-sitter";
import { once, remembered } from "../../../once.ts";
import { bothSides, type Edit, type Lines, type Sides } from "../edit.ts";
import { Unreadable } from "../findings.ts";
import { compileQuickly, type WasmName, wasmPath } from "../wasm-files.ts";
import { SyntaxNode } from "./node.ts";

// The parser reports every hundred steps. Real code takes about one step a character; error recovery can take far more.
const REPORTS_PER_CHARACTER = 0.1;
const SPARE_REPORTS = 1000;
const MAX_MILLISECONDS = 20_000;

const runtime = once(async () => {
  compileQuickly();
  const library = await import("../../../libraries/tree-sitter.ts");
  await library.Parser.init({ wasmBinary: readFileSync(wasmPath("runtime")), printErr: () => {} });
  return library;
});

const parsers = new Map<WasmName, Promise<Parser>>();

function parserFor(grammar: WasmName): Promise<Parser> {
  return remembered(parsers, grammar, async () => {
    const { Language, Parser } = await runtime();
    return new Parser().setLanguage(await Language.load(readFileSync(wasmPath(grammar))));
  });
}

function parse(parser: Parser, text: string, earlier?: Tree): Tree {
  let reports = SPARE_REPORTS + text.length * REPORTS_PER_CHARACTER;
  const deadline = performance.now() + MAX_MILLISECONDS;
  let tree: Tree | null;
  try {
    tree = parser.parse(text, earlier, { progressCallback: () => reports-- < 0 || performance.now() > deadline });
  } catch {
    // A grammar's own scanner can trap on odd input.
    tree = null;
  }
  if (tree) return tree;
  parser.reset();
  throw new Unreadable("is too tangled to parse");
}

function pointAt(lines: Lines, row: number): Point {
  const last = lines.lines.at(-1) ?? "\n";
  return row === lines.lines.length && !last.endsWith("\n")
    ? { row: row - 1, column: last.length }
    : { row, column: 0 };
}

function rootOf(tree: Tree, text: string): SyntaxNode {
  const raw = tree.rootNode;
  return new SyntaxNode({ text, code: text }, undefined, { type: raw.type, start: 0, end: text.length, raw });
}

/** Parses a text, and frees its tree after use. */
export async function withTree<Result>(
  grammar: WasmName,
  text: string,
  use: (root: SyntaxNode) => Result,
): Promise<Result> {
  const tree = parse(await parserFor(grammar), text);
  try {
    return use(rootOf(tree, text));
  } finally {
    tree.delete();
  }
}

/** Parses both sides of an edit, the second from the first, and frees the trees after use. */
export async function withTrees<Result>(
  grammar: WasmName,
  edit: Edit,
  use: (roots: Sides<SyntaxNode>) => Result,
): Promise<Result> {
  const [parser, library] = await Promise.all([parserFor(grammar), runtime()]);
  const before = parse(parser, edit.before.text);
  const shifted = before.copy();
  let after: Tree | undefined;
  try {
    // In order, so that all before a hunk already stands where it does in the new text.
    for (const hunk of edit.hunks) {
      const [old, fresh] = [edit.before.spanOf(hunk.before), edit.after.spanOf(hunk.after)];
      const oldEnd = pointAt(edit.before, hunk.before.end);
      shifted.edit(
        new library.Edit({
          startIndex: fresh.start,
          oldEndIndex: fresh.start + old.end - old.start,
          newEndIndex: fresh.end,
          startPosition: { row: hunk.after.start, column: 0 },
          oldEndPosition: { row: oldEnd.row + hunk.after.start - hunk.before.start, column: oldEnd.column },
          newEndPosition: pointAt(edit.after, hunk.after.end),
        }),
      );
    }
    const trees = { before, after: parse(parser, edit.after.text, shifted) };
    after = trees.after;
    return use(bothSides((side) => rootOf(trees[side], edit[side].text)));
  } finally {
    for (const tree of [before, shifted, after]) tree?.delete();
  }
}
