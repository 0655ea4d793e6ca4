const COMMENT_LINE = /^\s*(\/\/(?!go:embed)|\/\*|\*(\s|\/|$)|#(\s|$)|--\s|<!--)/;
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

/** The items of `items` that `others` lacks, counting repeats. */
export function surplus(items: readonly string[], others: readonly string[]): string[] {
  const left = new Map<string, number>();
  for (const item of others) left.set(item, (left.get(item) ?? 0) + 1);
  return items.filter((item) => {
    const count = left.get(item) ?? 0;
    left.set(item, count - 1);
    return count <= 0;
  });
}

/** The lines of code that only one side has, wherever they stand and however they are indented. */
export function changedLines(before = "", after = ""): { added: string[]; removed: string[] } {
  const lines = (text: string): string[] =>
    codeLines(text)
      .map((line) => line.trim())
      .filter(Boolean);
  const [old, next] = [lines(before), lines(after)];
  return { added: surplus(next, old), removed: surplus(old, next) };
}
