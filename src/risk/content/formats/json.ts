import { Unreadable } from "../findings.ts";
import type { Format, Reading, Token } from "./format.ts";

const ALLOWS_COMMENTS =
  /\.jsonc$|(?:^|\/)(?:[jt]sconfig[^/]*|\.eslintrc|devcontainer|\.vscode\/[^/]*|appsettings[^/]*)\.json$/;

/** Order, repeated keys and the spelling of numbers all count, since some reader heeds each. */
async function read(text: string, path: string): Promise<Reading> {
  const { visit } = await import("jsonc-parser");
  const tokens: Token[] = [];
  const comments: Reading["comments"][number][] = [];
  const sign = (start: number, length: number): void => {
    tokens.push({ start, end: start + length, meaning: text.slice(start, start + length) });
  };
  const lenient = ALLOWS_COMMENTS.test(path);
  visit(
    text.replace(/^\ufeff/, " "),
    {
      onObjectBegin: sign,
      onObjectEnd: sign,
      onArrayBegin: sign,
      onArrayEnd: sign,
      onObjectProperty: (key, start, length) => {
        tokens.push({ start, end: start + length, meaning: `:${key}` });
      },
      onLiteralValue: (value: unknown, start, length) => {
        if (typeof value !== "string") sign(start, length);
        else tokens.push({ start, end: start + length, meaning: `"${value}`, message: value });
      },
      onComment: (start, length) => {
        comments.push({ start, end: start + length });
      },
      onError: (_code, _start, _length, row) => {
        throw new Unreadable(`does not parse as JSON (line ${row + 1})`);
      },
    },
    { disallowComments: !lenient, allowTrailingComma: lenient },
  );
  return { tokens, comments };
}

export const json: Format = { name: "JSON", files: /\.(?:jsonc?|arb|webmanifest)$/, unchanged: "same-data", read };
