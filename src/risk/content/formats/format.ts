import type { Span } from "../align.ts";
import type { CommentRule } from "../comments.ts";
import type { HarmlessKind } from "../report.ts";

export interface Token extends Span {
  /** Equal for two tokens that mean the same to every reader of the format. */
  readonly meaning: string;
  /** The text of a string that is a value, not a key. */
  readonly message?: string;
}

export interface Reading {
  readonly tokens: readonly Token[];
  readonly comments: readonly Span[];
}

/** A kind of file that is compared token by token. */
export interface Format {
  readonly name: string;
  readonly files: RegExp;
  /** What an edit is called that leaves the tokens as they are. */
  readonly unchanged: HarmlessKind;
  /** Throws `Unreadable`. */
  readonly read: (text: string, path: string) => Reading | Promise<Reading>;
  /** Asked only before an edit is called harmless, for formats whose parser is dear. */
  readonly parses?: (text: string) => Promise<boolean>;
  readonly obeys?: CommentRule;
  /** Its strings and lines are shell commands. */
  readonly holdsCommands?: boolean;
}
