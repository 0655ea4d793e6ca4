import { eitherOf } from "../../patterns.ts";

export interface Token {
  readonly text: string;
  /** Nothing but space and comments stands before it on its line. */
  readonly opensLine: boolean;
}

// What is left open runs to the end of its line or of the file, so that no text is scanned twice.
const TOKEN = eitherOf(
  [
    /\/\/[^\n]*|\/\*.*?(?:\*\/|$)/s,
    /(?:u8|[uUL])?R"([^\s()\\]{0,16})\(.*?(?:\)\1"|$)/s,
    /(?:u8|[uUL])?(?:"(?:[^"\\\n]|\\[^\n])*"?|'(?:[^'\\\n]|\\[^\n])*'?)/,
    /\.?\d(?:[eEpP][+-]|'\w|[\w.])*|[\w$\u0080-\uffff]+/,
    /\.\.\.|<=>|->\*?|\.\*|::|##|\+\+|--|&&|\|\||(?:<<|>>|[-+*/%&|^=!<>])=?/,
    /\n|\S/,
  ],
  "gs",
);

/** What the preprocessor sees, which no macro can alter: the tokens of C or C++, without comments. */
export function cTokens(text: string): Token[] {
  const tokens: Token[] = [];
  let opensLine = true;
  for (const [found] of text.replace(/\\\r?\n/g, "").matchAll(TOKEN)) {
    if (found === "\n") opensLine = true;
    else if (!/^\/\/|^\/\*.*\*\/$/s.test(found)) {
      tokens.push({ text: found, opensLine });
      opensLine = false;
    }
  }
  return tokens;
}
