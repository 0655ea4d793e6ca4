import { ANY_CHAR, ANY_DEPTH, BadPattern, type CharClass, codeOf, nameStep, type Step, type Token } from "./shape.ts";

export interface Reading {
  /** What square brackets are: a character class, Ruby's kind of class, or a mistake. */
  readonly brackets: "class" | "ruby" | "invalid";
}

function readClass(chars: readonly string[], start: number, ruby: boolean): { token: CharClass; end: number } {
  const negated = chars[start] === "!" || chars[start] === "^";
  let at = negated ? start + 1 : start;
  const take = (): number => {
    if (chars[at] === "\\") at++;
    const char = chars[at++];
    if (char === undefined) throw new BadPattern("a [ is never closed; write \\[ for a real bracket");
    return codeOf(char);
  };
  const ranges: [number, number][] = [];
  while (chars[at] !== "]") {
    const low = take();
    ranges.push([low, low]);
    if (chars[at] !== "-" || chars[at + 1] === "]") continue;
    at++;
    const high = take();
    ranges.push([low, high]);
    // Ruby takes both ends of a range that runs backwards.
    if (ruby) ranges.push([high, high]);
  }
  if (ranges.length === 0 && !ruby) throw new BadPattern("[] holds no character; write \\[\\] for real brackets");
  return { token: { kind: "class", negated, ranges }, end: at };
}

function toStep(tokens: readonly Token[]): Step {
  if (tokens.length === 2 && tokens.every((token) => token === "star")) return ANY_DEPTH;
  return nameStep(tokens.filter((token, index) => token !== "star" || tokens[index - 1] !== "star"));
}

/** One step for each part between slashes, an empty part included. `**` is special only as a whole part. */
export function readSteps(text: string, { brackets }: Reading): Step[] {
  if (!/[*?[\]\\]/.test(text)) return text.split("/");
  const chars = [...text];
  const steps: Step[] = [];
  let tokens: Token[] = [];
  for (let at = 0; at < chars.length; at++) {
    const escaped = chars[at] === "\\";
    const char = chars[escaped ? ++at : at];
    if (char === undefined) {
      if (brackets !== "ruby") throw new BadPattern("the pattern ends in a backslash");
    } else if (char === "/") {
      steps.push(toStep(tokens));
      tokens = [];
    } else if (escaped) tokens.push(codeOf(char));
    else if (brackets === "invalid" && (char === "[" || char === "]")) {
      throw new BadPattern("GitHub has no character ranges; write \\[ and \\] for real brackets");
    } else if (char === "[") {
      const { token, end } = readClass(chars, at + 1, brackets === "ruby");
      tokens.push(token);
      at = end;
    } else tokens.push(char === "*" ? "star" : char === "?" ? ANY_CHAR : codeOf(char));
  }
  return [...steps, toStep(tokens)];
}
