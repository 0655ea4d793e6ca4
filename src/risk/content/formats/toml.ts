import type { Span } from "../align.ts";
import { Unreadable } from "../findings.ts";
import type { Format, Reading, Token } from "./format.ts";

const TOKEN =
  /#[^\r\n]*|"""(?:[^"\\]|\\[\s\S]|""?(?!"))*"{3,5}|'''[\s\S]*?'{3,5}|"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|[\w+:-]+|\[\[|\S/g;

async function read(text: string): Promise<Reading> {
  const { parse } = await import("smol-toml");
  try {
    parse(text, { integersAsBigInt: "asNeeded" });
  } catch {
    throw new Unreadable("does not parse as TOML");
  }
  const tokens: Token[] = [];
  const comments: Span[] = [];
  for (const { index: start, 0: word } of text.matchAll(TOKEN)) {
    const span = { start, end: start + word.length };
    if (word === "]" && tokens.at(-1)?.meaning === ",") tokens.pop();
    if (word.startsWith("#")) comments.push(span);
    else if (/^(["'])(?!\1\1)[^\\]*$/.test(word)) {
      const isValue = tokens.at(-1)?.meaning === "=";
      tokens.push({ ...span, meaning: `"${word.slice(1, -1)}`, ...(isValue && { message: word.slice(1, -1) }) });
    } else tokens.push({ ...span, meaning: /^["']/.test(word) ? `raw ${word}` : word });
  }
  return { tokens, comments };
}

export const toml: Format = { name: "TOML", files: /\.toml$/, unchanged: "same-data", read };
