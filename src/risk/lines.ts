const COMMENT_LINE = /^\s*(\/\/(?!go:embed)|\/\*|\*(\s|\/|$)|#(?!\s*(include|import)\s*["<])(\s|$)|--\s|<!--)/;
const IMPORT_LINE =
  /^\s*(import|from|use|using|require(_once)?|#\s*include|include|extern crate)\b|\brequire\(|^\s*\} from |^\t(\w+ )?"[\w./-]+"$/;
/** Longer lines are data or minified, and would make the patterns that read them slow. */
const MAX_LINE = 2_000;

/** A rough cut for searching. It proves nothing: only a parser knows what is a comment. */
export function codeLines(text: string): string[] {
  return text
    .split(/\r?\n/)
    .map((line) => line.slice(0, MAX_LINE))
    .filter((line) => !COMMENT_LINE.test(line));
}

export function importLines(text = ""): string {
  return codeLines(text)
    .filter((line) => IMPORT_LINE.test(line))
    .join("\n");
}
