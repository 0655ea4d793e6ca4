import { sameItems } from "../align.ts";
import type { Sides } from "../edit.ts";
import type { Language } from "../languages/language.ts";
import type { HarmlessKind, Hazard } from "../report.ts";
import { isRewording, machineryOf } from "../wording.ts";
import type { Difference } from "./differences.ts";
import { isLogArguments, isLogMessage, isStreamedToLog } from "./logs.ts";
import type { SyntaxNode } from "./node.ts";
import { TEXT, unquoted } from "./parts.ts";
import { areLocalRenames } from "./renames.ts";
import { argumentListsAround } from "./surroundings.ts";

export interface Classified {
  readonly kinds: ReadonlySet<HarmlessKind>;
  /** What is not shown harmless. */
  readonly significant: readonly Difference[];
  /** What changed in code that only tests run. */
  readonly inTests: readonly Difference[];
}

export function classify(differences: readonly Difference[], language: Language): Classified {
  const kinds = new Set<HarmlessKind>();
  const [significant, inTests, names]: [Difference[], Difference[], Sides<SyntaxNode>[]] = [[], [], []];
  const whole = new Set(differences.flatMap(({ before, after }) => (before && after ? [] : [before ?? after])));
  const isTestOnly = (node?: SyntaxNode): boolean => !node || !!language.isTestOnly?.(node, (one) => whole.has(one));

  for (const difference of differences) {
    const { before, after, isSpacing } = difference;
    const token = before && after && !isSpacing && before.type === after.type ? { before, after } : undefined;
    const wording = token?.after.type === TEXT ? wordingKind(token, language) : loneTextKind(difference, language);
    if (wording) kinds.add(wording);
    else if (isTestOnly(before) && isTestOnly(after)) inTests.push(difference);
    else if (token && token.after.type === language.locals?.name) names.push(token);
    else significant.push(difference);
  }
  if (inTests.length > 0) kinds.add("inline-tests");
  if (names.length === 0) return { kinds, significant, inTests };
  // Beside other changes a rename is not checked against the code that they bring.
  if (significant.length > 0 || !areLocalRenames(names, language)) {
    return { kinds, significant: [...significant, ...names], inTests };
  }
  return { kinds: kinds.add("local-rename"), significant, inTests };
}

/** The prefix and quotes that open a string, which decide how its text is read. */
const openingOf = (string: SyntaxNode): string => /^[^"'`\n]{0,8}(?:"""|'''|["'`])?/.exec(string.text)?.[0] ?? "";

/** Text that appears between two tags, or goes from there. */
function loneTextKind({ before, after }: Difference, language: Language): HarmlessKind | undefined {
  const text = before && after ? undefined : (before ?? after);
  const isMarkup = text?.type === TEXT && text.parent?.type === "jsx_element";
  return isMarkup && isRewording("", text.text) && language.isInterfaceText?.(text) ? "interface-wording" : undefined;
}

function wordingKind(text: Sides<SyntaxNode>, language: Language): HarmlessKind | undefined {
  const [old, fresh] = [text.before.parent, text.after.parent];
  if (!old || !fresh || !isRewording(text.before.text, text.after.text)) return undefined;
  if (language.isInterfaceText?.(text.before) && language.isInterfaceText(text.after)) return "interface-wording";
  const opening = openingOf(fresh);
  // A message that gains an apostrophe often changes its quotes.
  const [was, is] = [old, fresh].map((string) => unquoted(string, language)?.split('"', 1)[0]);
  const opensAlike = opening === openingOf(old) || (is !== undefined && was === is);
  const isString = language.strings.includes(fresh.type) && /["'`]$/.test(opening) && opensAlike;
  const isMessage = isString && !/char|regex|subshell|heredoc/.test(fresh.type);
  return isMessage && isLogMessage(old, language) && isLogMessage(fresh, language) ? "log-wording" : undefined;
}

const SECRET_WORD = /token|passw|secret|credential|api_?key|private_?key|authorization|cookie/i;

/** A log call that gains a value may give away what logs must not hold. */
export function logHazards(differences: readonly Difference[], language: Language, addedCode: string): Hazard[] {
  const gains = differences.flatMap(({ before, after, isSpacing }) => {
    if (!after || isSpacing) return [];
    if (before && after.type !== TEXT) return SECRET_WORD.test(after.text) ? [after] : [];
    if (after.type !== TEXT) return after.raw?.isNamed && !isConstant(after, language) ? [after] : [];
    const captures = (node?: SyntaxNode) =>
      machineryOf(node?.text ?? "").filter((sign) => /^(?:\{|\$)[a-z_]/.test(sign));
    return captures(after).length > 0 && !sameItems(captures(after), captures(before)) ? [after] : [];
  });
  const isLogged =
    argumentListsAround(gains).some((list) => isLogArguments(list, language)) ||
    gains.some((value) => isStreamedToLog(value, language));
  if (isLogged) {
    return [{ kind: "log-argument", text: "adds to the values that a log call writes" }];
  }
  const calls = addedCode.match(/\b(?:log|logger|logging|console)(?:\.|->|::)\w+[( ].{0,300}/gi) ?? [];
  return calls.some((call) => SECRET_WORD.test(call))
    ? [{ kind: "log-argument", text: "logs what may be a secret" }]
    : [];
}

function isConstant(node: SyntaxNode, language: Language): boolean {
  return (
    language.strings.includes(node.type) && !node.children.some(({ type }) => language.interpolations?.includes(type))
  );
}
