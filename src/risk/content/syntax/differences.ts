import { align } from "../align.ts";
import type { Sides } from "../edit.ts";
import { Unreadable } from "../findings.ts";
import type { Language } from "../languages/language.ts";
import type { SyntaxNode } from "./node.ts";
import { jsxText, type Part, partsOf, TEXT, unquoted } from "./parts.ts";

/** A node removed, a node added, or, with both sides, a token or the meaningful space before a node changed. */
export type Difference = Partial<Sides<SyntaxNode>> & { readonly isSpacing?: boolean };

const MAX_DEPTH = 400;
// Each pair that is opened keeps its children in memory.
const MAX_PAIRS = 30_000;

const identical = (a: SyntaxNode, b: SyntaxNode): boolean =>
  a.type === b.type && a.end - a.start === b.end - b.start && a.text === b.text;

/** How two trees differ in more than layout and comments. Only nodes whose text differs are opened. */
export function differencesOf(roots: Sides<SyntaxNode>, language: Language): Difference[] {
  const differences: Difference[] = [];
  const pending = [roots];
  let pairs = 0;
  for (let pair = pending.pop(); pair; pair = pending.pop()) {
    const { before, after } = pair;
    if (after.depth > MAX_DEPTH) throw new Unreadable(`is nested more than ${MAX_DEPTH} levels deep`);
    if (++pairs > MAX_PAIRS) throw new Unreadable("changes in too many places to compare");
    if (sameValue(before, after, language)) continue;
    const opens = (node: SyntaxNode): boolean =>
      node.depth === 0 || node.children.length > 0 || language.strings.includes(node.type);
    if (before.type !== after.type || !opens(before) || !opens(after)) {
      differences.push(pair);
      continue;
    }
    if (language.isMalformed?.(after) || language.isMalformed?.(before)) {
      throw new Unreadable(`does not parse as ${language.name}`);
    }
    let previous: Sides<Part> | undefined;
    for (const match of matchParts(partsOf(before, language), partsOf(after, language))) {
      if (!match.before || !match.after) {
        differences.push(match.before ? { before: match.before.node } : { after: match.after?.node });
        previous = undefined;
        continue;
      }
      const nodes = { before: match.before.node, after: match.after.node };
      if (previous && language.spacing && match.before.gap !== match.after.gap) {
        const old = { parent: before, left: previous.before.node, right: nodes.before, gap: match.before.gap };
        const fresh = { parent: after, left: previous.after.node, right: nodes.after, gap: match.after.gap };
        if (language.spacing(old) !== language.spacing(fresh)) differences.push({ ...nodes, isSpacing: true });
      }
      if (!identical(nodes.before, nodes.after)) pending.push(nodes);
      previous = { before: match.before, after: match.after };
    }
  }
  return differences;
}

function sameValue(before: SyntaxNode, after: SyntaxNode, language: Language): boolean {
  if (before.type === TEXT && after.type === TEXT && after.parent?.type === "jsx_element") {
    return jsxText(before.text) === jsxText(after.text);
  }
  if (before.type === "preproc_arg")
    return after.type === before.type && before.text.trimEnd() === after.text.trimEnd();
  const value = unquoted(before, language);
  return value !== undefined && value === unquoted(after, language);
}

/** Pairs the parts that are the same, then those of one kind that stand in each other's place. Order is kept. */
function matchParts(before: readonly Part[], after: readonly Part[]): Partial<Sides<Part>>[] {
  const kind = ({ node }: Part): string => node.type.replace("encapsed_", "");
  const matches: Partial<Sides<Part>>[] = [];
  const weave = (old: readonly Part[], fresh: readonly Part[], level: "text" | "kind"): void => {
    const keyOf = (part: Part): string => (level === "text" ? `${part.node.type} ${part.node.text}` : kind(part));
    const end = { before: { start: old.length, end: old.length }, after: { start: fresh.length, end: fresh.length } };
    let [a, b] = [0, 0];
    for (const run of [...align(old.map(keyOf), fresh.map(keyOf)), end]) {
      while (a < run.before.start) matches.push({ before: old[a++], after: fresh[b++] });
      const [removed, added] = [old.slice(a, run.before.end), fresh.slice(b, run.after.end)];
      if (level === "text") weave(removed, added, "kind");
      else {
        for (const part of removed) matches.push({ before: part });
        for (const part of added) matches.push({ after: part });
      }
      [a, b] = [run.before.end, run.after.end];
    }
  };
  weave(before, after, "text");
  return matches;
}
