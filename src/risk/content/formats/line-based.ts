import type { Span } from "../align.ts";
import { Unreadable } from "../findings.ts";
import type { Format, Reading, Token } from "./format.ts";

function linesOf(text: string): (Span & { line: string })[] {
  let start = 0;
  return text.split("\n").map((line) => {
    const span = { start, end: start + line.length, line };
    start = span.end + 1;
    return span;
  });
}

const INSTRUCTION =
  /^(?:FROM|RUN|CMD|LABEL|MAINTAINER|EXPOSE|ENV|ADD|COPY|ENTRYPOINT|VOLUME|USER|WORKDIR|ARG|ONBUILD|STOPSIGNAL|HEALTHCHECK|SHELL)\s/i;

/** An instruction is one token, its lines joined as Docker joins them. */
function readDockerfile(text: string): Reading {
  if (/^#\s?escape\s?=/im.test(text)) throw new Unreadable("sets its own escape character");
  const tokens: Token[] = [];
  const comments: Span[] = [];
  let open: Token | undefined;
  for (const { start, end, line } of linesOf(text)) {
    const trimmed = line.trim();
    if (trimmed.startsWith("#")) comments.push({ start: start + line.indexOf("#"), end });
    if (trimmed === "" || trimmed.startsWith("#")) continue;
    if (!open && !INSTRUCTION.test(`${trimmed.replace(/\\$/, "")} `))
      throw new Unreadable("does not parse as a Dockerfile");
    // From a here-document on, every character may be content.
    if (line.includes("<<")) {
      const from = open?.start ?? start;
      return { tokens: [...tokens, { start: from, end: text.length, meaning: text.slice(from) }], comments };
    }
    const continues = trimmed.endsWith("\\");
    const meaning = (open?.meaning ?? "") + (continues ? line.trimEnd().slice(0, -1) : line.trimEnd());
    open = { start: open?.start ?? start, end, meaning };
    if (continues) continue;
    const keepsSpaces = /["'\\`]|\$\{|^\s*(?:ENV|LABEL|ARG|WORKDIR|ONBUILD|USER)\s/i.test(meaning);
    tokens.push({ ...open, meaning: keepsSpaces ? meaning.trim() : meaning.trim().replace(/[ \t]+/g, " ") });
    open = undefined;
  }
  return { tokens: open ? [...tokens, open] : tokens, comments };
}

/** Only empty lines, whole-line comments and the space around an assignment sign are free: Make keeps the rest. */
function readMakefile(text: string): Reading {
  if (text.includes(".RECIPEPREFIX")) throw new Unreadable("sets its own recipe prefix");
  const tokens: Token[] = [];
  const comments: Span[] = [];
  let [defines, isContinued] = [0, false];
  for (const { start, end, line } of linesOf(text)) {
    const isFree: boolean = defines === 0 && !isContinued;
    isContinued = /\\\r?$/.test(line);
    if (/^ *(?:(?:override|export|private) +)*define\s/.test(line)) defines++;
    else if (/^ *endef\b/.test(line) && defines > 0) defines--;
    if (isFree && /^ *$/.test(line)) continue;
    if (isFree && !isContinued && /^ *#/.test(line)) comments.push({ start: start + line.indexOf("#"), end });
    else tokens.push({ start, end, meaning: isFree ? line.replace(/^(\w+) *([:?+]?=) */, "$1 $2 ") : line });
  }
  return { tokens, comments };
}

/** Reads catalogues in which `entry` splits a line into what must stay and its message. */
function catalogue(entry: RegExp, comment: RegExp, isMessage: (line: string, inMessage: boolean) => boolean) {
  return (text: string): Reading => {
    const tokens: Token[] = [];
    const comments: Span[] = [];
    let [inMessage, isContinued] = [false, false];
    for (const { start, end, line } of linesOf(text)) {
      const isFree = !isContinued;
      isContinued = /\\\r?$/.test(line);
      if (isFree && line.trim() === "") continue;
      if (isFree && !isContinued && comment.test(line)) {
        comments.push({ start, end });
        continue;
      }
      inMessage = isMessage(line, inMessage);
      const [, key, message] = (isFree && !isContinued && inMessage && entry.exec(line)) || [];
      if (key === undefined || message === undefined) tokens.push({ start, end, meaning: line });
      else tokens.push({ start, end, meaning: `:${key.trim()}` }, { start, end, meaning: `"${message}`, message });
    }
    return { tokens, comments };
  };
}

export const dockerfile: Format = {
  name: "Dockerfile",
  files: /(?:^|\/)(?:Docker|Container)file(?:\.(?!md$|j2$|dockerignore$)[\w-]+)?$|\.[dD]ockerfile$/,
  unchanged: "layout",
  read: readDockerfile,
  holdsCommands: true,
};

export const makefile: Format = {
  name: "Make",
  files: /(?:^|\/)(?:GNUm|[Mm])akefile(?:\.inc)?$|\.ma?k$/,
  unchanged: "layout",
  read: readMakefile,
  holdsCommands: true,
};

export const properties: Format = {
  name: "properties",
  files: /\.properties$/,
  unchanged: "same-data",
  read: catalogue(/^([\w.-]+)[ \t]*=[ \t]*(.*)\r?$/, /^[ \t]*[#!]/, () => true),
};

export const gettext: Format = {
  name: "gettext",
  files: /\.pot?$/,
  unchanged: "same-data",
  // Flags such as `#, fuzzy` decide whether an entry is used; headers such as `Plural-Forms:` hold code.
  read: catalogue(
    /^(msgstr(?:\[\d+\])? |)"(?![\w-]+: .*\\n")(?!.*plural ?=)((?:[^"\\]|\\.)*)"\r?$/,
    /^#(?!,)/,
    (line, inMessage) => (line.startsWith('"') ? inMessage : line.startsWith("msgstr")),
  ),
};
