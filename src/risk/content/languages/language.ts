import type { Powers } from "../code-hazards.ts";
import type { CommentRule } from "../comments.ts";
import type { SyntaxNode } from "../syntax/node.ts";
import type { WasmName } from "../wasm-files.ts";

/** The space between two neighbouring parts of a node. */
export interface Seam {
  readonly parent: SyntaxNode;
  readonly left: SyntaxNode;
  readonly right: SyntaxNode;
  /** Comments show as spaces, and an optional `;` as a line break. */
  readonly gap: string;
}

/** How local variables are declared and seen. Lists hold node types; `parent.field` names a place in the tree. */
export interface Locals {
  /** The node type of a variable's name. */
  readonly name: string;
  readonly functions: readonly string[];
  /** The nodes that bound the reach of a declaration. */
  readonly scopes: readonly string[];
  /** Where a name is declared. Patterns and lists around it are looked through. */
  readonly declarations: readonly string[];
  readonly patterns?: readonly string[];
  /** Declarations that are in force only after their own end, so that `x := x + 1` reads an outer `x`. */
  readonly lateBinding?: readonly string[];
  /** Where the same word is a member or a label, and so no variable. */
  readonly members?: readonly string[];
  readonly isMember?: (word: SyntaxNode) => boolean;
  /** Where the word is a variable whose spelling shows, or may be either. */
  readonly exposed?: readonly string[];
  /** Nodes within a function inside which a name may mean something else. */
  readonly barriers?: readonly string[];
  /** Code that reaches variables by name. */
  readonly reflection?: RegExp;
  /** A last say on one use of the variable. */
  readonly forbids?: (use: SyntaxNode, names: readonly string[]) => boolean;
}

/** What usher must know of a language beyond its grammar. Lists hold node types. */
export interface Language {
  readonly name: string;
  readonly grammar: WasmName;
  readonly files: RegExp;
  /** Tells a script with no extension by its first line. */
  readonly interpreters?: RegExp;

  readonly comments: readonly string[];
  /** For grammars that see a comment where the language does not. */
  readonly isComment?: (node: SyntaxNode) => boolean;
  readonly isDocstring?: (string: SyntaxNode) => boolean;
  readonly obeys?: CommentRule;
  /** Tells a file whose every character may count: one that reads its own text, say. */
  readonly commentsCountIf?: RegExp;

  /** Every character of these counts, but for the code inside their `interpolations`. */
  readonly strings: readonly string[];
  readonly interpolations?: readonly string[];
  /** Other nodes whose spelling the program can see. */
  readonly isVerbatim?: (node: SyntaxNode) => boolean;
  /** Set if `'` and `"` enclose the same string, unless it matches this. */
  readonly quotesDifferOn?: RegExp;

  /** Lists that may end in a comma or not. */
  readonly trailingCommas?: readonly string[];
  readonly isOptional?: (token: SyntaxNode) => boolean;
  /** What brackets hold, if they change nothing. */
  readonly unwrap?: (node: SyntaxNode) => SyntaxNode | undefined;
  /** What a gap means, where the grammar overlooks it. */
  readonly spacing?: (seam: Seam) => unknown;
  /** What the grammar accepts and the language does not. */
  readonly isMalformed?: (node: SyntaxNode) => boolean;
  /** Lines for a preprocessor, which must stay as they are. */
  readonly preprocessor?: RegExp;
  /** Space that the grammar skips and the language does not. Its matches must stay as they are. */
  readonly exactly?: RegExp;
  /** Sound files often defeat the grammar. */
  readonly hasMacros?: boolean;

  /** How a log call begins, without spaces, beside the `logger.level(` that all languages share. */
  readonly logCalls?: RegExp;
  /** Whether this text, or text of this string, is only ever shown to people. */
  readonly isInterfaceText?: (text: SyntaxNode) => boolean;
  readonly locals?: Locals;
  /** Whether a node is left out of everything but test builds. `isNew` tells which nodes came with the edit. */
  readonly isTestOnly?: (node: SyntaxNode, isNew: (node: SyntaxNode) => boolean) => boolean;
  readonly powers?: Powers;
}

export const words = (list: string): string[] => list.trim().split(/\s+/);

export const breaksLine = (gap: string): boolean => gap.replace(/\\\r?\n/g, "").includes("\n");
