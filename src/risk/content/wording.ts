import { eitherOf } from "../patterns.ts";
import { sameItems } from "./align.ts";

/** All that a program, not a person, may read in a message: placeholders, markup, escapes, addresses and stray signs. */
const MACHINERY = eitherOf(
  [
    /%(?:\(\w{1,60}\)|<\w{1,60}>|\[\d{1,3}\]|\d{1,3}\$)?[-+ #0']{0,5}[\d*]{0,9}(?:\.[\d*]{0,9})?[hlLqjzt]{0,2}(?:p[A-Za-z]{1,3}\b|[A-Za-z%@])?/,
    /\{[^{}]{0,200}\}|<[^<>]{0,400}>|\$[\w.]{0,80}(?:\([^()]{0,200}\))?|(?<![\p{L}\p{N}])[:@][A-Za-z_][\w.]{0,80}|__\w{1,60}__/u,
    /\\(?:u[\da-fA-F]{4}|x[\da-fA-F]{1,8}|\d{1,3}|[^'"])|&#?\w{1,30};|\]\([^()]{0,400}\)|\?\?[=/'()!<>-]/,
    /(?<![\w.+-])(?:[a-zA-Z][\w+.-]{0,30}:\/\/|(?:mailto|javascript|data|tel):|[\w.+-]{1,64}@|(?:[\w-]{1,63}\.){1,8}[a-z]{2,20}\b)[^\s"'`<>]{0,400}/,
    /[{}<>|`]/,
  ],
  "gu",
);

export const machineryOf = (message: string): string[] => message.match(MACHINERY) ?? [];

/** Whether two messages differ only in what a person reads. */
export function isRewording(before: string, after: string): boolean {
  return sameItems(machineryOf(before), machineryOf(after));
}
