import type { PathPattern } from "../../model/rules.ts";
import type { Step, Token } from "./shape.ts";
import { shapeOf } from "./syntaxes.ts";

/** A character that no other pattern is likely to name. */
const FILLER = "\u2063";

function sampleText(token: Token): string {
  if (typeof token === "number") return String.fromCodePoint(token);
  if (token === "star" || token.kind === "!") return FILLER;
  if (token.kind !== "class") return token.options[0]?.map(sampleText).join("") ?? "";
  const [first] = token.ranges;
  return first && !token.negated ? String.fromCodePoint(first[0]) : FILLER;
}

function sampleNames(step: Step, depth: number): string[] {
  if (typeof step === "string") return [step];
  return step.kind === "name" ? [step.tokens.map(sampleText).join("")] : Array(depth).fill(FILLER);
}

/** Made-up paths that the pattern is likely to match, and narrower patterns are not. */
export function samplePaths(pattern: PathPattern): string[] {
  return shapeOf(pattern).routes.flatMap((route) =>
    [0, 2].map((depth) => route.flatMap((step) => sampleNames(step, depth)).join("/")),
  );
}
