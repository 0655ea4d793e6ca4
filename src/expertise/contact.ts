import { loginInAddress } from "../forge/offline.ts";

/** One way in which someone signed. Either part may be empty. */
export interface Contact {
  readonly name: string;
  /** In lower case. */
  readonly email: string;
}

const BOT_WORD = /\[bot\]|(\b|_)(bot|robot|gobot|buildbot|dependabot|autoroll|automation|github[- ]actions)(\b|_)/i;
const BOT_NAME =
  /^(github|gitlab|copilot|renovate|jenkins|bors|weblate|transifex|semantic-release|cursor agent)( ci)?$/i;
const BOT_ADDRESS = /^(.*-)?no-?reply(\+.*)?@|^(jenkins|ci|actions?)@|\.gserviceaccount\.com$/;
/** What git makes up, or a tutorial suggests, when nobody has said who they are. */
const SHARED_ADDRESS =
  /^(root|admin|user|you|your[._-]?(email|name)|none|nobody|unknown|devnull|ubuntu|git)@|@localhost\b|\(none\)$/;
const SHARED_NAME = /^(your name|first last|john doe|jane doe|unknown (user|author)|no name|system administrator)$/;

export function parseContact(text: string): Contact {
  const open = text.lastIndexOf("<");
  if (open < 0) return { name: text.trim(), email: "" };
  return {
    name: text.slice(0, open).trim(),
    email: text
      .slice(open + 1, -1)
      .trim()
      .toLowerCase(),
  };
}

export function isBot({ name, email }: Contact): boolean {
  const mailbox = email.split("@", 1)[0] ?? "";
  return BOT_WORD.test(name) || BOT_WORD.test(mailbox) || BOT_NAME.test(name) || BOT_ADDRESS.test(email);
}

export function isOwnAddress(email: string): boolean {
  return email.includes("@") && (!SHARED_ADDRESS.test(email) || loginInAddress(email) !== undefined);
}

/** The same for spellings that differ in case, accents or punctuation. */
export function nameKey(name: string): string {
  if (/^[a-z]+( [a-z]+)*$/i.test(name)) return name.toLowerCase();
  return name
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}\s]/gu, "")
    .replace(/\s+/g, " ")
    .trim();
}

/** Many people go by `alex`; two in one repository rarely share a full name. */
export function isFullName(key: string): boolean {
  return key.includes(" ") && !SHARED_NAME.test(key);
}
