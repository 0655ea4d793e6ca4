import { listed } from "../../render/words.ts";
import type { HarmlessKind } from "../content/index.ts";
import type { FileEvidence } from "../evidence.ts";
import { type Control, MODEL_INSTRUCTIONS } from "../places/controls.ts";

const NAMES: Readonly<Record<Exclude<HarmlessKind, "prose">, string>> = {
  layout: "layout",
  comments: "comments",
  "log-wording": "log wording",
  "interface-wording": "interface wording",
  "local-rename": "the names of local variables",
  "same-data": "the way the same data is written",
  "inline-tests": "the tests inside it",
};

/** A model reads comments too, and what a build or release script prints may be read by the next step. */
function kindsAllowed(control: Control | undefined): readonly HarmlessKind[] | undefined {
  if (!control) return undefined;
  return control === MODEL_INSTRUCTIONS ? ["layout"] : ["layout", "comments", "same-data"];
}

/** A docstring under such a decorator is sent to a model, and is no mere comment. */
export function describesTools({ role, edit, texts }: FileEvidence): boolean {
  if (role === "test" || edit?.harmless?.includes("comments") === false) return false;
  return texts?.path.endsWith(".py") === true && /^[ \t]*@[\w.]*(tool|prompt)\b/m.test(texts.after ?? "");
}

export function isProse({ edit }: FileEvidence): boolean {
  return edit?.harmless?.includes("prose") === true;
}

/** What the edit is shown to be limited to, if it keeps the file's behaviour. That a file is prose shows nothing. */
export function harmlessText(known: FileEvidence, control?: Control): string | undefined {
  const { edit, texts, file } = known;
  if (!texts || !edit?.harmless || edit.unreadable || edit.hazards.length > 0 || file.status !== "modified")
    return undefined;
  if (isProse(known)) return undefined;
  const allowed = kindsAllowed(control);
  if (edit.harmless.length === 0 || (allowed && edit.harmless.some((kind) => !allowed.includes(kind))))
    return undefined;
  const names = edit.harmless.flatMap((kind) => (kind === "prose" ? [] : NAMES[kind]));
  return `only ${listed(names, names.length)} changed`;
}
