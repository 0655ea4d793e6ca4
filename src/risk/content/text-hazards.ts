import { surplus } from "./align.ts";
import { bothSides, changedText, type Edit } from "./edit.ts";
import type { Hazard, HazardKind } from "./report.ts";

/** What is a hazard in any text, comments and strings included. */
interface TextRule {
  readonly kind: HazardKind;
  readonly text: string;
  readonly find: (text: string) => string[];
  /** Documents in markup show sample passwords and inline pictures. */
  readonly sparesMarkup?: boolean;
}

// Controls, bidirectional marks, zero-width characters, fillers, tags, and line ends that only some tools see.
const INVISIBLE = /[^\P{Cc}\t\n\r]|\r(?!\n)|[\p{Default_Ignorable_Code_Point}\u2028\u2029\ufff9-\ufffb]/gu;
const EMOJI_GLUE =
  /(?<=[\p{Extended_Pictographic}\p{Emoji_Modifier}])\ufe0f?(?:\u200d(?=\p{Extended_Pictographic}))?|\ufe0f(?=\u20e3)/gu;
const isAscii = (text: string): boolean => !/[^\t\n -~]/.test(text);

function invisibleCharacters(text: string): string[] {
  if (isAscii(text)) return [];
  const plain = text.replace(EMOJI_GLUE, "");
  // With its neighbours, so that one which moves counts as added.
  return [...plain.matchAll(INVISIBLE)].map(({ index }) => plain.slice(Math.max(0, index - 3), index + 4));
}

function mixedScriptWords(text: string): string[] {
  if (isAscii(text)) return [];
  const words = text.replace(/\\[a-z]|%[a-z]/g, " ").match(/\p{L}+/gu) ?? [];
  return words.filter(
    (word) => /[a-z]/i.test(word) && /[\p{Script=Cyrillic}αεικνορτυχΑΒΕΖΗΙΚΜΝΟΡΤΥΧ\uff21-\uff5a]/u.test(word),
  );
}

const KNOWN_SECRETS =
  /-----BEGIN [A-Z ]{0,20}PRIVATE KEY|\b(?:(?:AKIA|ASIA)[A-Z\d]{16}\b|gh[pousr]_[A-Za-z\d]{30}|github_pat_\w{30}|glpat-[\w-]{20}|xox[abprs]-[\w-]{20}|[sr]k_live_\w{16}|sk-(?:ant|proj)-[\w-]{20}|sk-[A-Za-z\d]{32}|AIza[\w-]{35}|npm_[A-Za-z\d]{36}|eyJ[\w-]{15,200}\.eyJ[\w-]{15}|hooks\.slack\.com\/services\/T\w{6,20}\/B\w{6,20}\/\w{20})/g;
const ASSIGNED_SECRETS =
  /(?:secret|passw(?:or)?d|token|api_?key|access_?key|private_?key)\w{0,20}["']? ?(?::=|=>|[:=]) ?["']([\w+/=.!@#$%^&*-]{16,200})["']|:\/\/[\w.-]{1,40}:([^\s@/:$%{<]{12,100})@/gi;
const PLACEHOLDER = /example|x{6}|0{8}|your|dummy|fake|test|sample|change.?me|placeholder|1234567|abcdef/i;

function assignedSecrets(text: string): string[] {
  const values = [...text.matchAll(ASSIGNED_SECRETS)].map((match) => match[1] ?? match[2] ?? "");
  return values.filter((value) => /\d/.test(value) && /[a-z]/i.test(value) && !PLACEHOLDER.test(value));
}

function blobs(text: string): string[] {
  const runs = text.match(/[A-Za-z\d+/]{60,}|(?:\\x[\da-fA-F]{2}){24,200}/g) ?? [];
  return runs.filter((run) => {
    if (run.startsWith("\\")) return true;
    // Up to the length of a SHA-512 digest, hexadecimal text is most likely a checksum.
    if (/^[\da-f]+$/i.test(run)) return run.length > 128;
    const share = (pattern: RegExp): number => (run.match(pattern)?.length ?? 0) / run.length;
    return share(/[A-Z]/g) > 0.25 && share(/[a-z]/g) > 0.1 && share(/\d/g) > 0.02;
  });
}

const RULES: readonly TextRule[] = [
  { kind: "invisible-text", text: "adds invisible or direction-changing characters", find: invisibleCharacters },
  { kind: "invisible-text", text: "adds a word that mixes look-alike alphabets", find: mixedScriptWords },
  {
    kind: "secret",
    text: "adds what looks like a key or token",
    find: (text) => (text.match(KNOWN_SECRETS) ?? []).filter((secret) => !/EXAMPLE|x{8}|X{8}/.test(secret)),
  },
  { kind: "secret", text: "adds what looks like a password or key", find: assignedSecrets, sparesMarkup: true },
  { kind: "blob", text: "adds encoded data that a reader cannot check", find: blobs, sparesMarkup: true },
];

export function textHazards(edit: Edit, isMarkup: boolean): Hazard[] {
  const { before, after } = bothSides((side) => {
    const text = changedText(edit, side);
    const opensWithByteOrderMark = edit.hunks[0]?.[side].start === 0 && text.startsWith("\ufeff");
    return opensWithByteOrderMark ? text.slice(1) : text;
  });
  return RULES.filter(({ find, sparesMarkup }) => {
    const found = isMarkup && sparesMarkup ? [] : find(after);
    return found.length > 0 && surplus(found, find(before)).length > 0;
  }).map(({ kind, text }) => ({ kind, text }));
}
