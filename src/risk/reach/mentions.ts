import { posix } from "node:path";
import { MODEL_WORDS } from "../places/areas.ts";
import { MODEL_INSTRUCTIONS } from "../places/controls.ts";
import { inDocsFolder, isWellKnownDocument, roleOf } from "../places/roles.ts";
import { extensionOf, folderOf, nameOf, quoted, stemOf, wordsOf } from "../places/words.ts";
import { type Candidate, captures, endsWithPath, type Probe } from "./language.ts";
import { SOURCE_EXTENSIONS } from "./languages.ts";

const SHELLS = [".sh", ".bash"];
const SETTINGS = [".yml", ".yaml", ".toml", ".json"];
const RUNNERS = [...SHELLS, ".yml", ".yaml", ".tf", ".mk", "Makefile", "Dockerfile", "Procfile", "package.json"];
const INSTRUCTIONS = ["CLAUDE.md", "AGENTS.md", "GEMINI.md", "SKILL.md", ".mdc"];
const SHIPPING = /"((pre|post)?(install|publish\w*|pack|build|start)|prepare|release|deploy)[\w:-]*"\s*:/;
const READS = /read|open|load|import|require|include|embed|glob|path|file|resource|\bfrom\b|\bcat\b|["'] ?\/ ?["']/i;

/** Whether a line names this file: by a path that can lead to it, and not inside a web address. */
function naming(path: string): (line: string, from: string) => boolean {
  const pattern = new RegExp(`(?<![\\w@:./-])([\\w@:./-]*?${quoted(nameOf(path))})(?![\\w-]|\\.\\w)`, "g");
  return (line, from) =>
    line.includes(nameOf(path)) &&
    captures(line, pattern).some(
      (named) =>
        posix.join(folderOf(from), named) === path ||
        endsWithPath(path, named.replace(/^(@|\w*\/(?=\.)|[./]*\/)+/, "")) ||
        endsWithPath(path, named.replace(/^[A-Z_]+\//, "")),
    );
}

export function speaksToModel({ path, code }: Candidate): boolean {
  return MODEL_INSTRUCTIONS.paths.test(path) || MODEL_WORDS.test(wordsOf(code)) || /\bsystem\s*[:=,}]/.test(code);
}

/** Finds the code that loads a text or data file. */
export function loadersOf(path: string): Probe {
  const names = naming(path);
  const folder = nameOf(folderOf(path));
  const isKnown = isWellKnownDocument(path);
  // Code that talks to a model may build the name from parts, or load the whole folder.
  const parts = isKnown
    ? []
    : inDocsFolder(path)
      ? [folderOf(path)].filter((part) => part.includes("/"))
      : [stemOf(path), folder];
  const pieces = parts.filter((part) => part && !/^(src|lib|app)$/.test(part));
  const inPieces = new RegExp(`["'\`/ ](${pieces.map(quoted).join("|")})(["'\`]|/["'\`$*{#%])`);
  const wildcard = `*${extensionOf(path)}`;
  const isBeside = (from: string): boolean => !isKnown && folderOf(from) === folderOf(path);

  return {
    needles: [nameOf(path), ...pieces, ...(inDocsFolder(path) || isKnown ? [] : [wildcard])],
    among: [...SOURCE_EXTENSIONS, ...SHELLS, ...SETTINGS, ...INSTRUCTIONS],
    uses(candidate) {
      const { path: from, code } = candidate;
      const lines = code.split("\n");
      const naming = lines.filter((line) => names(line, from) && !/\bdoc ?= ?include_str/.test(line));
      if (INSTRUCTIONS.some((ending) => from.endsWith(ending)))
        return naming.some((line) => /(^|\s)@[\w./]/.test(line));
      if (SETTINGS.includes(extensionOf(from)))
        return naming.some((line) => /prompt|instruction|system|persona/i.test(line.split(/[:=]/)[0] ?? ""));
      const isWholeString = (line: string): boolean =>
        new RegExp(`${quoted(nameOf(path))}(\\?\\w+)?["'\`]`).test(line) &&
        !/["'`][^"'`]* [^"'`]*\.\w+["'`]/.test(line);
      if (
        naming.some(
          (line) =>
            /go:embed|\bcat\s/.test(line) ||
            isWholeString(line) ||
            (/["'`]/.test(line) && /\b(read|open|load)\w*\(/i.test(line)),
        )
      )
        return true;
      const indirect = lines.some(
        (line) =>
          READS.test(line) &&
          ((pieces.length > 0 && inPieces.test(line) && !/^\s*(import|export|from)\b/.test(line)) ||
            (isBeside(from) && line.includes(wildcard))),
      );
      return indirect && roleOf(path) === "docs" && speaksToModel(candidate);
    },
  };
}

/** Finds the scripts, workflows and images that run a file. */
export function runnersOf(path: string): Probe {
  const names = naming(path);
  return {
    needles: [nameOf(path)],
    among: [...RUNNERS, ...(SHELLS.includes(extensionOf(path)) ? SOURCE_EXTENSIONS : [])],
    uses: ({ path: from, code }) =>
      code.split("\n").some((line) => names(line, from) && (nameOf(from) !== "package.json" || SHIPPING.test(line))),
  };
}
