import type { PathPattern, PatternSyntax } from "../../model/rules.ts";
import { expandBraces } from "./braces.ts";
import { minimatchShape } from "./minimatch.ts";
import { ANY_DEPTH, ANY_NAME, BadPattern, codeOf, MAX_LENGTH, nameStep, type Shape, type Step } from "./shape.ts";
import { type Reading, readSteps } from "./steps.ts";

const INSIDE: readonly Step[] = [ANY_DEPTH, ANY_NAME];

const isLoneStar = (step: Step | undefined): boolean =>
  typeof step === "object" && step.kind === "name" && step.tokens.length === 1 && step.tokens[0] === "star";

/** gitignore's rules as GitHub has them: a last part that is a lone star does not reach into folders. */
function gitignoreRoute(text: string, reading: Reading): Step[] {
  if (text.replace(/\\./gs, "_").includes("***")) throw new BadPattern("*** is not a wildcard; write * or **");
  const steps = readSteps(text, reading);
  const folder = steps.at(-1) === "";
  if (folder) steps.pop();
  if (steps.length === 0) return [""];
  if (steps[0] === "") steps.shift();
  else if (steps.length === 1) steps.unshift(ANY_DEPTH);
  if (steps.length === 0) return [""];
  if (folder && steps.every((step) => step === ANY_DEPTH)) return [ANY_NAME, ...INSIDE];
  if (folder || steps.at(-1) === ANY_DEPTH) return [...steps, ...INSIDE];
  return isLoneStar(steps.at(-1)) ? steps : [...steps, ANY_DEPTH];
}

function fnmatchRoute(text: string): Step[] {
  const anchored = text.startsWith("/") ? text : `/**/${text}`;
  const steps = readSteps(anchored.endsWith("/") ? `${anchored}**/*` : anchored, { brackets: "ruby" }).slice(1);
  // Ruby recurses only for `**/`.
  return steps.at(-1) === ANY_DEPTH ? steps.with(-1, ANY_NAME) : steps;
}

function prefixRoute(text: string): Step[] {
  const folders = text.split("/");
  const start = [...(folders.pop() ?? "")].map(codeOf);
  return [...folders, nameStep([...start, "star"]), ANY_DEPTH];
}

const PARSERS: Readonly<Record<PatternSyntax, (text: string) => Shape>> = {
  glob: (text) => ({
    routes: expandBraces(text, "text").map((one) => gitignoreRoute(one.replace(/^\.\//, "/"), { brackets: "class" })),
  }),
  codeowners(text) {
    if (text.startsWith("!")) throw new BadPattern("GitHub has no negation; list the path without owners instead");
    if (text.startsWith("\\#")) throw new BadPattern("GitHub cannot escape a leading #; write ? in its place");
    return { routes: [gitignoreRoute(text, { brackets: "invalid" })] };
  },
  fnmatch: (text) => ({ routes: [fnmatchRoute(text)] }),
  doublestar: (text) => ({ routes: expandBraces(text, "option").map((one) => readSteps(one, { brackets: "class" })) }),
  minimatch: minimatchShape,
  prefix: (text) => ({ routes: [prefixRoute(text)] }),
};

export interface Parsed extends Shape {
  /** With a problem, it matches nothing. */
  readonly problem?: string;
}

function parse({ syntax, text }: PathPattern): Parsed {
  if (text === "" && syntax !== "prefix") return { routes: [], problem: "the pattern is empty" };
  if (text.length > MAX_LENGTH) return { routes: [], problem: `the pattern is longer than ${MAX_LENGTH} characters` };
  try {
    return PARSERS[syntax](text);
  } catch (error) {
    if (error instanceof BadPattern) return { routes: [], problem: error.message };
    throw error;
  }
}

const parsed = new WeakMap<PathPattern, Parsed>();

export function shapeOf(pattern: PathPattern): Parsed {
  const shape = parsed.get(pattern) ?? parse(pattern);
  parsed.set(pattern, shape);
  return shape;
}
