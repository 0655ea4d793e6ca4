import type { Token } from "./c-tokens.ts";
import { words } from "./language.ts";

const KEYWORDS = new Set(
  words("if while for switch return sizeof else do case goto catch new delete throw operator using namespace"),
);
const QUALIFIERS = new Set(
  words(`const volatile static extern inline register typedef struct union enum class unsigned signed virtual explicit
    friend constexpr mutable typename override final noexcept`),
);
const TYPE_ARGUMENT = /^(?:struct|union|enum|unsigned|const|char|short|int|long|float|double)$/;
/** No declaration has more words in a row. */
const NEARBY = 8;

const isWord = (text = ""): boolean => /^[A-Za-z_]\w*$/.test(text) && !KEYWORDS.has(text);
const isMacro = (text = ""): boolean =>
  /^(?:_*[A-Z][A-Z\d_]+|__\w+)(?:\(\))?$|(?:^|_)(?:for)?each(?:_|\(|$)/.test(text);

/** Without directives, and with the first branch of each conditional that can hold. Undefined if they do not pair up. */
function oneConfiguration(tokens: readonly Token[]): Token[] | undefined {
  const kept: Token[] = [];
  const open: ("taking" | "waiting" | "done")[] = [];
  const isTaken = (): boolean => (open.at(-1) ?? "taking") === "taking";
  let inDirective = false;
  for (const [at, token] of tokens.entries()) {
    if (token.opensLine) inDirective = token.text === "#";
    if (!inDirective && isTaken()) kept.push(token);
    if (!inDirective || !token.opensLine) continue;
    const [name = "", condition] = [tokens[at + 1]?.text, tokens[at + 2]?.text];
    if (/^if(n?def)?$/.test(name)) open.push(!isTaken() ? "done" : condition === "0" ? "waiting" : "taking");
    if (!/^(el(se|if\w*)|endif)$/.test(name)) continue;
    const state = open.pop();
    if (!state) return undefined;
    if (name !== "endif") open.push(state === "waiting" ? "taking" : "done");
  }
  return open.length === 0 ? kept : undefined;
}

/** A call becomes one token, `name()`, where a macro may be taking types or statements as its arguments. */
function withOpaqueCalls(tokens: readonly Token[]): Token[] {
  const kept: Token[] = [];
  const open: { at: number; takesTypes: boolean }[] = [];
  for (const token of tokens) {
    const [inner, last] = [open.at(-1), kept.at(-1)?.text ?? ""];
    const endsArgument = token.text === "," || token.text === ")";
    if (inner && ((endsArgument && last === "*") || (/^[(,]$/.test(last) && TYPE_ARGUMENT.test(token.text))))
      inner.takesTypes = true;
    if (token.text === "(") open.push({ at: kept.length, takesTypes: false });
    const call = token.text === ")" ? open.pop() : undefined;
    const callee = call && kept[call.at - 1];
    const isDeclarator = call && kept[call.at + 1]?.text === "*";
    if (call && callee && isWord(callee.text) && !isDeclarator && (call.takesTypes || isMacro(callee.text)))
      kept.splice(call.at - 1, Infinity, { ...callee, text: `${callee.text}()` });
    else kept.push(token);
  }
  return kept;
}

/** How many names these words begin with. A declaration has two: its type and its own. */
function namesLeading(texts: readonly string[]): number {
  const end = texts.findIndex((text) => text !== "*" && text !== "&" && !isWord(text.replace("()", "")));
  return texts.slice(0, end < 0 ? undefined : end).filter((text) => /^\w/.test(text) && !QUALIFIERS.has(text)).length;
}

interface Place {
  /** Nearest first. */
  readonly before: readonly string[];
  /** The macro, and what follows it. */
  readonly ahead: readonly Token[];
  readonly afterCall: boolean;
  readonly inBraces: boolean;
}

/** What a macro at this place must stand for, if not for a value or a type. */
function standIn({ before, ahead, afterCall, inBraces }: Place): string | undefined {
  const [last = ";"] = before;
  const [macro, following] = ahead;
  const [own = "", next = "}", further = ""] = ahead.map(({ text }) => text);
  if (last.endsWith('"') || next.endsWith('"')) return '""';
  if (/^[;{}]$/.test(last) && own.endsWith("()")) {
    if (next === "{") return inBraces ? "" : "void f()";
    if (next === ";") return "int i";
  }
  const isStatement =
    macro?.opensLine && /^[;{}:]$/.test(last) && following?.opensLine !== false && /^[\w}~]/.test(next);
  const trails =
    afterCall || (last === "]" && /^[;=]$/.test(next)) || (last === "}" && !macro?.opensLine && isWord(next));
  const marksClass = /^(class|struct)$/.test(last) && isWord(next) && /^([{:]|final)$/.test(further);
  const isThird =
    (isWord(last) || isWord(next)) && namesLeading(before) + namesLeading(ahead.map(({ text }) => text)) > 2;
  return isStatement || trails || marksClass || isThird ? "" : undefined;
}

/**
 * One configuration of a file, less the macros that by custom stand for attributes, loops or whole statements. A sound
 * file then parses although its headers are unknown, and a broken one still does not.
 */
export function withoutMacros(all: readonly Token[]): string | undefined {
  const configured = oneConfiguration(all);
  if (!configured) return undefined;
  const tokens = withOpaqueCalls(configured);
  const kept: string[] = [];
  /** For each open bracket, whether a name stands before it. */
  const calls: boolean[] = [];
  let [afterCall, braces] = [false, 0];
  for (const [at, { text }] of tokens.entries()) {
    const place = (): Place => ({
      before: kept.slice(-NEARBY).reverse(),
      ahead: tokens.slice(at, at + NEARBY),
      afterCall,
      inBraces: braces > 0,
    });
    const meant = (isMacro(text) ? standIn(place()) : undefined) ?? text;
    if (meant === "") continue;
    if (meant === "(") calls.push(isWord(kept.at(-1)));
    afterCall = meant === ")" ? calls.pop() === true : meant.endsWith("()") || (afterCall && QUALIFIERS.has(meant));
    braces += Number(meant === "{") - Number(meant === "}");
    kept.push(meant);
  }
  return kept.join(" ");
}
