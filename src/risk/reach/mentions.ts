import { posix } from "node:path";
import { MODEL_WORDS } from "../places/areas.ts";
import { MODEL_INSTRUCTIONS } from "../places/controls.ts";
import { inDocsFolder, isWellKnownDocument, roleOf } from "../places/roles.ts";
import { extensionOf, folderOf, nameOf, quoted, stemOf, wordsOf } from "../places/words.ts";
import { type Candidate, captures, endsWithPath, type Probe } from "./language.ts";
import { SHELLS, SOURCE_EXTENSIONS } from "./languages.ts";
import type { Layout } from "./layout.ts";

const SETTINGS = [".yml", ".yaml", ".toml", ".json"];
const RUNNERS = [...SHELLS, ".yml", ".yaml", ".tf", ".mk", "Makefile", "Dockerfile", "Procfile", "package.json"];
const INSTRUCTIONS = ["CLAUDE.md", "AGENTS.md", "GEMINI.md", "SKILL.md", ".mdc"];
const SHIPPING = /"((pre|post)?(install|publish\w*|pack|build|start)|prepare|release|deploy)[\w:-]*"\s*:/;
const SCRIPT_WITHOUT_EXTENSION = /(^|\/)(s?bin|scripts?|libexec|hooks)\/[\w-]+$/;
const MAX_SCRIPTS = 200;
/** More would make a pattern slow to match. */
const MAX_STARS = 4;
const QUOTE = /["'`]/;
const PROMPT_KEY = /^[^:=]*(prompt|instruction|system|persona)/i;
const PLAIN_IMPORT = /^\s*(import|export|from)\b[^(]*$/;
const READS =
  /read(?!me)|open|load|import|require|include|embed|glob|path|file|resource|\bfrom\b|\bcat\b|["'] ?\/ ?["']/i;

/** Whether a line names this file: by a path that can lead to it, and not inside a web address. */
function naming(path: string): (line: string, from: string) => boolean {
  const pattern = new RegExp(`(?<![\\w$@:./-])(\\$?[\\w@:./-]*?${quoted(nameOf(path))})(?![\\w-]|\\.\\w)`, "g");
  return (line, from) =>
    line.includes(nameOf(path)) &&
    captures(line, pattern).some(
      (named) =>
        posix.join(folderOf(from), named) === path ||
        endsWithPath(path, named.replace(/^(@\/?|\w*\/(?=\.))?([./]*\/)?/, "")) ||
        endsWithPath(path, named.replace(/^(\$\w+|[A-Z_]+)\/(\.+\/)*/, "")),
    );
}

export function speaksToModel({ path, code }: Candidate): boolean {
  return MODEL_INSTRUCTIONS.paths.test(path) || MODEL_WORDS.test(wordsOf(code)) || /\bsystem\s*[:=,}]/.test(code);
}

/** Whether a line that names a file loads it, and does not just speak of it in a message. */
function loads(line: string, path: string): boolean {
  if (/\bdoc ?= ?include_str/.test(line)) return false;
  if (/go:embed|\bcat\s/.test(line) || (QUOTE.test(line) && /\b(read|open|load)\w*\(/i.test(line))) return true;
  const isWholeString = line.split(QUOTE).some((piece) => !piece.includes(" ") && piece.includes(nameOf(path)));
  // Many programs write or list a README without reading their own.
  return isWholeString && (!isWellKnownDocument(path) || READS.test(line));
}

/** What code would write if it built a page's path from parts, or loaded its whole folder. */
function partsOf(path: string): string[] {
  if (roleOf(path) !== "docs" || isWellKnownDocument(path)) return [];
  const folder = folderOf(path);
  if (inDocsFolder(path)) return folder.includes("/") ? [folder] : [];
  return [stemOf(path), nameOf(folder), `*${extensionOf(path)}`].filter((part) => !/^(|src|lib|app)$/.test(part));
}

/** Whether a Go file embeds this file by a pattern or with its whole folder. */
function embeds({ path: from, code }: Candidate, path: string): boolean {
  return captures(code, /^[ \t]*\/\/go:embed (.+)/gm)
    .flatMap((patterns) => patterns.split(/\s+/))
    .map((pattern) => posix.join(folderOf(from), pattern.replace(/["`]|all:/g, "")))
    .some((pattern) =>
      new RegExp(
        `^${pattern
          .split(/\*+/, MAX_STARS + 1)
          .map(quoted)
          .join("[^/]*")}(/|$)`,
      ).test(path),
    );
}

/** Finds the code, settings and model instructions that load a text or data file. */
export function loadersOf(path: string): Probe {
  const names = naming(path);
  const parts = partsOf(path);
  const part = new RegExp(`["'\`/ ](${parts.map(quoted).join("|")})(["'\`]|$|/["'\`$*{#%])`);
  const loadsByPart = (line: string): boolean => part.test(line) && READS.test(line) && !PLAIN_IMPORT.test(line);
  return {
    needles: [nameOf(path), ...parts, "go:embed"],
    among: [...SOURCE_EXTENSIONS, ...SHELLS, ...SETTINGS, ...INSTRUCTIONS],
    uses(candidate) {
      const { path: from, code } = candidate;
      const lines = code.split("\n");
      const named = lines.filter((line) => names(line, from));
      if (INSTRUCTIONS.some((ending) => from.endsWith(ending))) return named.some((line) => /(^|\s)@[\w./]/.test(line));
      if (SETTINGS.includes(extensionOf(from))) return named.some((line) => PROMPT_KEY.test(line));
      if (named.some((line) => loads(line, path)) || (from.endsWith(".go") && embeds(candidate, path)))
        return roleOf(from) !== "internal" || speaksToModel(candidate);
      return parts.length > 0 && lines.some(loadsByPart) && speaksToModel(candidate);
    },
  };
}

/** Finds the scripts, workflows and images that run a file. */
export function runnersOf(path: string, layout: Layout): Probe {
  const names = naming(path);
  const isShell = SHELLS.includes(extensionOf(path));
  const scripts = isShell ? layout.paths.filter((file) => SCRIPT_WITHOUT_EXTENSION.test(file)) : [];
  return {
    needles: [nameOf(path)],
    among: [...RUNNERS, ...(isShell ? SOURCE_EXTENSIONS : []), ...scripts.slice(0, MAX_SCRIPTS)],
    uses: ({ path: from, code }) =>
      code.split("\n").some((line) => names(line, from) && (nameOf(from) !== "package.json" || SHIPPING.test(line))),
  };
}
