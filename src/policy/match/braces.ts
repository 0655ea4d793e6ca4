import { BadPattern, checkExpansion, checkNesting, checkRoutes } from "./shape.ts";

/** An escape, a whole character class, a run of plain text, or one other character. */
const PIECE = /\\.?|\[(?:\\.|[^\\\]])*\]?|[^\\[{},]+|./gsu;

interface OpenBrace {
  readonly before: readonly string[];
  readonly options: string[];
  commas: number;
}

/** Writes out `{a,b}`. A `lone` pair of braces, with no comma, is either plain `text` or a choice of one `option`. */
export function expandBraces(text: string, lone: "text" | "option"): string[] {
  if (!text.includes("{")) return [text];
  const open: OpenBrace[] = [];
  let current = [""];
  for (const piece of text.match(PIECE) ?? []) {
    const brace = open.at(-1);
    if (piece === "{") {
      checkNesting(open.push({ before: current, options: [], commas: 0 }));
      current = [""];
    } else if (brace && piece === ",") {
      brace.commas++;
      brace.options.push(...current);
      checkExpansion(brace.options);
      current = [""];
    } else if (brace && piece === "}") {
      open.pop();
      const plain = brace.commas === 0 && lone === "text";
      const options = plain ? current.map((inner) => `{${inner}}`) : [...brace.options, ...current];
      checkRoutes(brace.before.length * options.length);
      current = brace.before.flatMap((start) => options.map((option) => start + option));
    } else current = current.map((start) => start + piece);
    checkExpansion(current);
  }
  if (open.length > 0) throw new BadPattern("a { is never closed; write \\{ for a real brace");
  return current;
}
