import type { EditReport, FileTexts } from "./report.ts";

export type { EditReport, FileTexts, HarmlessKind, Hazard, HazardKind } from "./report.ts";

export const MAX_FILE_BYTES = 1_000_000;

export async function examineEdit(file: FileTexts): Promise<EditReport> {
  const changedCode = `${file.before ?? ""}\n${file.after ?? ""}`;
  const changedTokens = changedCode.split(/\s+/).length;
  return {
    unreadable: "is in a language that usher cannot read",
    hazards: [],
    changedCode,
    context: [],
    changedTokens,
  };
}
