import { parseMysql, parsePostgres } from "../../migrations/sql-parsers.ts";
import type { Span } from "../align.ts";
import { Unreadable } from "../findings.ts";
import type { Format, Reading, Token } from "./format.ts";

const TOKEN = /--[^\r\n]*|\/\*|\$\w{0,60}\$|['"`]|[\p{L}\p{N}_.@$]+|[-+*/<>=~!#%^&|?:]|\S/gu;
const OPERATOR = /[-+*/<>=~!#%^&|?:]/;

/** Splits SQL where all dialects agree, and refuses what they read differently. */
export function readSql(text: string): Reading {
  const tokens: Token[] = [];
  const comments: Span[] = [];
  const pattern = new RegExp(TOKEN);
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    const { index: start, 0: opening } = match;
    const closing = opening === "/*" ? "*/" : /^(?:['"`]|\$\w*\$)$/.test(opening) ? opening : undefined;
    if (closing) {
      const close = text.indexOf(closing, pattern.lastIndex);
      if (close < 0) throw new Unreadable("has a string or comment that never ends");
      pattern.lastIndex = close + closing.length;
    }
    const span = { start, end: pattern.lastIndex };
    const word = text.slice(start, span.end);
    const isAmbiguous = opening === "/*" ? word.includes("/*", 2) : /^['"]/.test(word) && word.at(-2) === "\\";
    if (isAmbiguous || /^--(?:[^\s-].*;|-*[^\s-][^a-zA-Z]*$)/.test(word))
      throw new Unreadable("has a string or comment that SQL dialects read differently");
    if (/^\/\*M?[!+]/.test(word) || !/^(?:--|\/\*)/.test(word)) {
      // Space counts between two signs, between two strings, and after a string's prefix.
      const last = tokens.at(-1);
      const gap = text.slice(last?.end ?? start, start);
      const [left, right] = [text[(last?.end ?? 0) - 1] ?? "", word[0] ?? ""];
      const binds =
        (OPERATOR.test(left) && OPERATOR.test(right)) || left === ":" || (/[\w'"`&]/.test(left) && /['"`]/.test(right));
      const joint = binds ? `${gap === ""}${left === right && gap.includes("\n")}` : "";
      tokens.push({ ...span, meaning: `${joint} ${word}` });
    } else comments.push(span);
  }
  return { tokens, comments };
}

export const sql: Format = {
  name: "SQL",
  files: /\.sql$/,
  unchanged: "layout",
  read: readSql,
  // MySQL ends a line at `#`, and a client at a backslash command: there line breaks count.
  parses: async (text) =>
    !readSql(text).tokens.some(({ meaning }) => / [#\\]$/.test(meaning)) &&
    ((await parsePostgres(text)) ?? (await parseMysql(text))) !== undefined,
};
