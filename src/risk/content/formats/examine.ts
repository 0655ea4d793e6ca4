import { align, type Run } from "../align.ts";
import { codeHazards } from "../code-hazards.ts";
import { compareComments } from "../comments.ts";
import { blank, bothSides, type Edit, type Sides } from "../edit.ts";
import { countChangedTokens, type Findings, joinCode, onlyHarmless, Unreadable } from "../findings.ts";
import { shell } from "../languages/scripting.ts";
import type { HarmlessKind } from "../report.ts";
import { isRetranslation } from "../translations.ts";
import type { Format, Reading, Token } from "./format.ts";
import { json } from "./json.ts";
import { dockerfile, gettext, makefile, properties } from "./line-based.ts";
import { sql } from "./sql.ts";
import { toml } from "./toml.ts";
import { yaml } from "./yaml.ts";

const FORMATS = [json, yaml, toml, sql, dockerfile, makefile, properties, gettext];

export const formatOf = (path: string): Format | undefined => FORMATS.find(({ files }) => files.test(path));

const CATALOGUE_FOLDER = /(?:^|\/)(?:_?locales?|i18n|l10n|lang|langs|languages|translations?|messages)\//i;
const LANGUAGE_CODE = /(?:^|[/._-])(?!(?:db|ci|ui|js|io)[/.])[a-z]{2}(?:[-_][A-Za-z]{2,4})?(?:\/|\.\w+$)/;
const CATALOGUE_FILE = /\.(?:po|arb)$|(?:^|\/)(?:messages|strings)(?:_[a-z]{2}(?:_[A-Z]{2})?)?\.properties$/i;
/** Keys of a catalogue whose values steer formatting or a model. */
const SETTING = /(?:url|href|link|path|formats?|pattern|regexp?|separator|delimiter|currency|unit|locale|dir|prompt)$/i;

function isCatalogue(path: string): boolean {
  const folder = CATALOGUE_FOLDER.exec(path);
  return CATALOGUE_FILE.test(path) || (folder !== null && LANGUAGE_CODE.test(path.slice(folder.index)));
}

function isTranslation(tokens: Sides<readonly Token[]>, runs: readonly Run[]): boolean {
  if (runs.length === 0 || tokens.before.length !== tokens.after.length) return false;
  return tokens.before.every((old, index) => {
    const fresh = tokens.after[index];
    if (old.meaning === fresh?.meaning) return true;
    if (old.message === undefined || fresh?.message === undefined) return false;
    const isSetting = SETTING.test(tokens.before[index - 1]?.meaning ?? "");
    return !isSetting && isRetranslation({ before: old.message, after: fresh.message });
  });
}

async function readSide(edit: Edit, text: string, format: Format): Promise<Reading> {
  try {
    return text === "" ? { tokens: [], comments: [] } : await format.read(text, edit.path);
  } catch (error) {
    // The libraries that read these formats recurse.
    throw error instanceof RangeError ? new Unreadable("is nested too deeply") : error;
  }
}

export async function examineFormat(edit: Edit, format: Format): Promise<Findings> {
  const readings = {
    after: await readSide(edit, edit.after.text, format),
    before: await readSide(edit, edit.before.text, format),
  };
  const sides = bothSides((side) => ({ ...readings[side], code: blank(edit[side].text, readings[side].comments) }));
  const comments = compareComments(edit, sides, format.obeys);
  const tokens = bothSides((side) => sides[side].tokens);
  const meanings = bothSides((side) => tokens[side].map(({ meaning }) => meaning));
  const runs = align(meanings.before, meanings.after);
  const isReworded = isCatalogue(edit.path) && isTranslation(tokens, runs);

  if (comments.inert && (runs.length === 0 || isReworded)) {
    if (format.parses && !(await format.parses(edit.after.text)))
      throw new Unreadable(`does not parse as ${format.name}`);
    const kinds: HarmlessKind[] = isReworded ? ["interface-wording"] : [];
    if (comments.reworded) kinds.push("comments");
    return onlyHarmless(kinds.length > 0 ? kinds : [format.unchanged], comments.hazards);
  }

  const changed = bothSides((side) => runs.flatMap((run) => tokens[side].slice(run[side].start, run[side].end)));
  const code = bothSides((side) => edit[side].linesAround(changed[side], sides[side].code));
  const commands = format.holdsCommands ? code : { before: "", after: "" };
  const texts = bothSides((side) =>
    changed[side].map(({ start, end }) => sides[side].code.slice(start, end)).join(" "),
  );
  return {
    hazards: [...comments.hazards, ...codeHazards({ path: edit.path, code, bare: commands, powers: shell.powers })],
    changedCode: joinCode(code),
    context: [],
    changedTokens: Math.max(1, countChangedTokens(texts)),
  };
}
