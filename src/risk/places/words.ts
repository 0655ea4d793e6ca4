import { eitherOf } from "../patterns.ts";

/** Paths and code as plain words: "src/userAuth/JWTKey_v2.ts" is "src user auth jwt key v 2 ts". */
export function wordsOf(text: string): string {
  return text
    .replace(/([a-z])(?=[A-Z])|([A-Z])(?=[A-Z][a-z])|([A-Za-z])(?=\d)|(\d)(?=[A-Za-z])/g, "$& ")
    .replace(/[^A-Za-z\d]+/g, " ")
    .toLowerCase();
}

/** Finds any of these comma-separated patterns as whole words, so "auth" is not found in "author". */
export function anyWord(...lists: string[]): RegExp {
  return new RegExp(`\\b(?:${lists.join(", ").split(", ").join("|")})\\b`);
}

export function anyOf(...patterns: RegExp[]): RegExp {
  return eitherOf(patterns, "i");
}

export function nameOf(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** Empty at the root. */
export function folderOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf("/")));
}

/** In lower case, with its dot. Empty if there is none. */
export function extensionOf(path: string): string {
  return /(?<=[^/])\.[^./]+$/.exec(path)?.[0].toLowerCase() ?? "";
}

export function withoutExtension(path: string): string {
  return path.slice(0, path.length - extensionOf(path).length);
}

export function stemOf(path: string): string {
  return nameOf(withoutExtension(path));
}

export function quoted(text: string): string {
  return text.replace(/[.*+?^${}()|[\]\\]/g, "\\$&");
}
