import { touches } from "../align.ts";
import { changedSpans, type Edit, type Sides } from "../edit.ts";
import { Unreadable } from "../findings.ts";
import type { Language } from "../languages/language.ts";
import type { SyntaxNode } from "./node.ts";

/** Throws `Unreadable`, unless the language has macros and the errors of these trees lie away from the edit. */
export function refuseErrorsAtEdit(edit: Edit, roots: Sides<SyntaxNode>, language: Language): void {
  for (const side of ["after", "before"] as const) {
    const changed = changedSpans(edit, side);
    const pending = [roots[side]];
    for (let node = pending.pop(); node; node = pending.pop()) {
      if (!node.raw?.hasError) continue;
      const faulty = node.children.filter((child) => child.raw?.hasError || child.raw?.isError);
      const places = node.type === "ERROR" ? strayTokens(node) : faulty.length === 0 ? [node] : [];
      const fault = language.hasMacros ? places.find((place) => touches(changed, place)) : places[0];
      if (fault) {
        const where = `${side === "before" ? "old " : ""}line ${edit[side].rowAt(fault.start) + 1}`;
        throw new Unreadable(`does not parse as ${language.name} (${where})`);
      }
      for (const child of faulty.reverse()) pending.push(child);
    }
  }
  if (!language.hasMacros) throw new Unreadable(`does not parse as ${language.name}`);
}

/** An error node can span half a file. The whole declarations and statements inside it were still understood. */
function strayTokens(error: SyntaxNode): readonly SyntaxNode[] {
  const stray = error.children.filter(
    ({ type }) => !/_(?:statement|definition|def|include)$|^(?:declaration|comment|preproc_if\w*)$/.test(type),
  );
  return stray.length > 0 ? stray : [error];
}
