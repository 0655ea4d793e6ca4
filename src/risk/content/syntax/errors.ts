import { sameItems, touches } from "../align.ts";
import { bothSides, changedSpans, type Edit, type Sides } from "../edit.ts";
import { type Findings, Unreadable } from "../findings.ts";
import { withoutMacros } from "../languages/c-macros.ts";
import { cTokens } from "../languages/c-tokens.ts";
import type { Language } from "../languages/language.ts";
import type { SyntaxNode } from "./node.ts";
import { withTree } from "./parse.ts";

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

/**
 * For trees with errors away from the edit. What they showed holds if the file parses once its macros are set aside. A
 * proof must hold for the preprocessor's tokens too, and nothing is said of scopes or guards, which such trees can misplace.
 */
export async function despiteMacros(findings: Findings, edit: Edit, language: Language): Promise<Findings> {
  const { amountsTo, guards: _guards, ...estimates } = findings;
  const tokens = bothSides((side) => cTokens(edit[side].text));
  const { before, after } = bothSides((side) =>
    tokens[side].map(({ text }) => (amountsTo?.includes("log-wording") && /^".*"$/.test(text) ? '""' : text)),
  );
  const plain = !amountsTo || sameItems(before, after) ? withoutMacros(tokens.after) : undefined;
  const parses =
    plain !== undefined && (await withTree(language.grammar, plain, (root) => root.raw?.hasError === false));
  if (parses) return { ...estimates, ...(amountsTo && { amountsTo }) };
  return { ...estimates, unreadable: "has macros or errors that keep it from being parsed in full" };
}
