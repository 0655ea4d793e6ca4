import { type Span, sameItems } from "../align.ts";
import { codeHazards, holdsTests } from "../code-hazards.ts";
import { compareComments } from "../comments.ts";
import { bothSides, changedText, type Edit, type Side, type Sides } from "../edit.ts";
import { countChangedTokens, type Findings, joinCode } from "../findings.ts";
import type { Language } from "../languages/language.ts";
import type { HarmlessKind, Hazard } from "../report.ts";
import { classify, logHazards } from "./classify.ts";
import { type Difference, differencesOf } from "./differences.ts";
import { despiteMacros, refuseErrorsAtEdit } from "./errors.ts";
import type { SyntaxNode } from "./node.ts";
import { withTrees } from "./parse.ts";
import { blankComments, type Scanned } from "./scan.ts";
import { argumentListsAround, contextOf, endsFunctionEarly, guardsOf } from "./surroundings.ts";

export async function examineCode(edit: Edit, language: Language): Promise<Findings> {
  let hasErrorsElsewhere = false;
  const findings = await withTrees(language.grammar, edit, (roots): Findings => {
    hasErrorsElsewhere = Object.values(roots).some((root) => root.raw?.hasError);
    if (hasErrorsElsewhere) refuseErrorsAtEdit(edit, roots, language);

    const sides = bothSides((side) => blankComments(edit, side, roots[side], language));
    const comments = compareComments(edit, sides, language.obeys);
    const { kinds, significant, inTests } = classify(differencesOf(roots, language), language);
    const changed = bothSides((side) => nodesOf(significant, side));
    const linesOf = (differences: readonly Difference[], view: "code" | "bare"): Sides<string> =>
      bothSides((side) => edit[side].linesAround(spansOf(differences, side), sides[side][view]));

    const acting = [...significant, ...inTests];
    const bare = linesOf(acting, "bare");
    const callees = argumentListsAround(nodesOf(acting, "after"))
      .map(({ parent, start }) => sides.after.bare.slice(Math.max(parent?.start ?? 0, start - 100), start + 1))
      .join("\n");
    const hunks = bothSides((side) => changedText(edit, side, sides[side].bare));
    const context = contextOf([...changed.after, ...changed.before]);
    const hazards = [
      ...comments.hazards,
      ...codeHazards({
        path: edit.path,
        code: linesOf(acting, "code"),
        bare,
        hunks,
        callees,
        context,
        powers: language.powers,
      }),
      ...earlyExitHazards(edit.path, nodesOf(acting, "after")),
      ...logHazards(significant, language, bare.after),
    ];

    const isHarmless = significant.length === 0 && comments.inert && sameOutsideGrammar(edit, sides, language);
    const amountsTo: HarmlessKind[] = [...(comments.reworded ? (["comments"] as const) : []), ...kinds];
    const tokens = bothSides((side) => changed[side].map(({ code }) => code).join(" "));
    const guards = comments.inert && inTests.length === 0 ? guardsOf(significant) : undefined;
    return {
      ...(isHarmless && { amountsTo: amountsTo.length > 0 ? amountsTo : ["layout"] }),
      ...(guards && { guards }),
      hazards,
      changedCode: joinCode(linesOf(significant, "code")),
      context,
      changedTokens: isHarmless ? 0 : Math.max(1, countChangedTokens(tokens)),
    };
  });
  return hasErrorsElsewhere ? despiteMacros(findings, edit, language) : findings;
}

function earlyExitHazards(path: string, added: readonly SyntaxNode[]): Hazard[] {
  const exits = holdsTests(path) && added.some(endsFunctionEarly);
  return exits ? [{ kind: "test-skipped", text: "returns from a test before its checks" }] : [];
}

function nodesOf(differences: readonly Difference[], side: Side): SyntaxNode[] {
  return differences.flatMap((difference) => difference[side] ?? []).sort((a, b) => a.start - b.start);
}

function spansOf(differences: readonly Difference[], side: Side): Span[] {
  return differences.flatMap(({ [side]: node, isSpacing }) =>
    node ? [{ start: node.start, end: isSpacing ? node.start : node.end }] : [],
  );
}

/** To a preprocessor a comment is one space, so a line break inside it ends no directive. */
function withCommentsOnOneLine({ code, comments }: Scanned): string {
  const starts = [0, ...comments.map(({ end }) => end)];
  return starts.map((start, index) => code.slice(start, comments[index]?.start)).join(" ");
}

function sameOutsideGrammar(edit: Edit, sides: Sides<Scanned>, language: Language): boolean {
  const { preprocessor, exactly, commentsCountIf } = language;
  if (commentsCountIf?.test(edit.after.text)) return edit.hunks.length === 0;
  if (exactly && !sameItems(edit.before.text.match(exactly) ?? [], edit.after.text.match(exactly) ?? [])) return false;
  if (!preprocessor) return true;
  const { before, after } = bothSides((side) =>
    (
      withCommentsOnOneLine(sides[side])
        .replace(/\\\r?\n/g, "")
        .match(preprocessor) ?? []
    ).map((line) => line.replace(/\s+/g, " ").trim().replace("# ", "#")),
  );
  return sameItems(before, after);
}
