import { type Span, touches } from "../align.ts";
import type { Commented } from "../comments.ts";
import { blank, changedSpans, type Edit, type Side } from "../edit.ts";
import type { Language } from "../languages/language.ts";
import type { SyntaxNode } from "./node.ts";

export interface Scanned extends Commented {
  /** The code with its plain strings blanked too. */
  readonly bare: string;
}

const HOLDS_CODE = /^(?:[rR]?[fF][rR]?|@?\$@?)["']|\$[{(]|#\{|\{\$|^`|^%x/;

/** Finds the comments and strings in one pass inside the parser, and blanks the comments in the tree's source. */
export function blankComments(edit: Edit, side: Side, root: SyntaxNode, language: Language): Scanned {
  const { text } = root.source;
  const changed = changedSpans(edit, side);
  const [comments, strings]: [Span[], Span[]] = [[], []];
  const nodeAt = (span: Span, type: string): SyntaxNode => {
    const inner = root.at(span.start);
    return inner.type === type ? inner : (inner.closest([type]) ?? inner);
  };
  for (const raw of root.raw?.descendantsOfType([...language.comments, ...language.strings]) ?? []) {
    const { type } = raw;
    const span = { start: raw.startIndex, end: raw.endIndex };
    if (language.comments.includes(type)) {
      // Some grammars count the end of the line as part of the comment.
      while (span.end > span.start && /[\r\n]/.test(text[span.end - 1] ?? "")) span.end--;
      if (language.isComment?.(root.piece(type, span.start, span.end)) ?? true) comments.push(span);
    } else if (touches(changed, span) && language.isDocstring?.(nodeAt(span, type))) comments.push(span);
    else if (!HOLDS_CODE.test(text.slice(span.start, span.end))) strings.push(span);
  }
  root.source.code = blank(text, comments);
  return { comments, code: root.source.code, bare: blank(root.source.code, strings) };
}
