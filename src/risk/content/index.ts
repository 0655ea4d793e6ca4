import { codeHazards } from "./code-hazards.ts";
import { bothSides, changedText, type Edit, editOf } from "./edit.ts";
import { countChangedTokens, type Findings, joinCode, Unreadable } from "./findings.ts";
import { examineFormat, formatOf } from "./formats/examine.ts";
import { languageOf } from "./languages/index.ts";
import { examineProse, proseOf } from "./prose.ts";
import type { EditReport, FileTexts } from "./report.ts";
import { examineCode } from "./syntax/examine.ts";
import { textHazards } from "./text-hazards.ts";

export type { EditReport, FileTexts, HarmlessKind, Hazard, HazardKind } from "./report.ts";

/** A larger file is not read at all. */
export const MAX_FILE_BYTES = 1_000_000;

interface Reader {
  readonly name: string;
  readonly isProse?: boolean;
  readonly examine: (edit: Edit) => Promise<Findings>;
}

function readerFor(path: string, text: string): Reader | undefined {
  const language = languageOf(path, text);
  if (language) return { name: language.name, examine: (edit) => examineCode(edit, language) };
  const format = formatOf(path);
  if (format) return { name: format.name, examine: (edit) => examineFormat(edit, format) };
  const prose = text.startsWith("#!") ? undefined : proseOf(path);
  return prose && { name: prose.name, isProse: true, examine: (edit) => examineProse(edit, prose) };
}

/** What the edit of one file is, as far as its two texts can show. */
export async function examineEdit(file: FileTexts): Promise<EditReport> {
  const { path, previousPath = path, before, after } = file;
  const reader = readerFor(path, before ?? after ?? "");
  const language = reader && { language: reader.name };
  if ([before, after].some((text = "") => Buffer.byteLength(text) > MAX_FILE_BYTES)) {
    const changedTokens = Math.ceil(Math.max(before?.length ?? 0, after?.length ?? 0) / 4);
    return { ...language, unreadable: "is larger than 1 MB", hazards: [], changedCode: "", context: [], changedTokens };
  }

  const edit = editOf(path, before, after);
  const { amountsTo, ...findings } = await findingsOf(edit, reader);
  const all = [...textHazards(edit, reader?.isProse === true && reader.name !== "text"), ...findings.hazards];
  const hazards = all.filter(({ kind }, index) => all.findIndex((other) => other.kind === kind) === index);

  // Code that appears, goes or moves changes what is built, whatever it says.
  const staysPut = before !== undefined && after !== undefined && previousPath === path;
  const wasProse = reader?.isProse && proseOf(previousPath)?.name === reader.name;
  // Bytes that are not UTF-8 all decode to one character, behind which a change could hide.
  const isLossy = !reader?.isProse && [before, after].some((text) => text?.includes("\ufffd"));
  const isShown = hazards.length === 0 && !isLossy && (staysPut || wasProse);
  const harmless = isShown ? (staysPut ? amountsTo : amountsTo && (["prose"] as const)) : undefined;
  return { ...language, ...findings, hazards, ...(harmless && { harmless }) };
}

async function findingsOf(edit: Edit, reader: Reader | undefined): Promise<Findings> {
  if (!reader) return lexicalFindings(edit, "is in a language that usher cannot read");
  try {
    return await reader.examine(edit);
  } catch (error) {
    if (error instanceof Unreadable) return lexicalFindings(edit, error.message);
    throw error;
  }
}

/** The best that can be said of the changed lines without a parser. */
function lexicalFindings(edit: Edit, unreadable: string): Findings {
  const code = bothSides((side) => changedText(edit, side).replace(/^[ \t]*(?:\/\/|\/\*|\*|#|--)(?: .*|$)/gm, ""));
  const hazards = codeHazards({
    path: edit.path,
    code,
    bare: code,
    powers: languageOf(edit.path, edit.after.text)?.powers,
  });
  return { unreadable, hazards, changedCode: joinCode(code), context: [], changedTokens: countChangedTokens(code) };
}
