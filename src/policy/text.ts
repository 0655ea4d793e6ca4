import type { Finding } from "../model/finding.ts";

export interface TextOptions {
  readonly file: string;
  readonly maxBytes: number;
  report(finding: Finding): void;
}

function encodingOf(bytes: Uint8Array): "utf-8" | "utf-16le" | "utf-16be" {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return "utf-16be";
  return "utf-8";
}

/** The one place where configuration bytes become text: no byte order mark, and every line ends in LF. */
export function decodeText(bytes: Uint8Array, { file, maxBytes, report }: TextOptions): string | undefined {
  if (bytes.length > maxBytes) {
    const problem = `the file has ${bytes.length.toLocaleString("en")} bytes, over the limit of ${maxBytes.toLocaleString("en")}`;
    report({ file, severity: "fatal", problem });
    return undefined;
  }
  const text = new TextDecoder(encodingOf(bytes))
    .decode(bytes)
    .replace(/^\uFEFF+/, "")
    .replace(/\r+\n?/g, "\n");
  if (text.includes("\0")) {
    report({ file, severity: "fatal", problem: "the file is not text in UTF-8 or UTF-16", hint: "save it as UTF-8" });
    return undefined;
  }
  if (text.includes("\uFFFD")) {
    // In a comment a stray byte does no harm. Anywhere else it would silently change a path or a name.
    const lines = text.split("\n");
    const inUse = lines.findIndex((line) => line.replace(/(^|\s)#.*/, "").includes("\uFFFD"));
    if (inUse >= 0) {
      report({
        file,
        line: inUse + 1,
        severity: "fatal",
        problem: "this line is not valid UTF-8",
        hint: "save the file as UTF-8",
      });
      return undefined;
    }
  }
  return text;
}
