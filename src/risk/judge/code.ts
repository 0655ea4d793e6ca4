import { touchedPaths } from "../../model/change.ts";
import { counted } from "../../render/words.ts";
import type { FileEvidence } from "../evidence.ts";
import { importLines } from "../lines.ts";
import { type AreaMatch, AUTHENTICATION, areasOfCode, areasOfPath, FEATURE_FLAG } from "../places/areas.ts";
import { controlOf } from "../places/controls.ts";
import { inDocsFolder } from "../places/roles.ts";
import { extensionOf, wordsOf } from "../places/words.ts";
import { type Reach, SHARED_FROM } from "../reach/index.ts";
import { languageOf, SHELLS } from "../reach/languages.ts";
import { isBehindFlag } from "./flags.ts";
import { extent, type Note, sensitive } from "./note.ts";

/** A module whose users are few is still shared if this many files reach it through them. */
const SHARED_INDIRECTLY_FROM = 6;
const PLATFORM_FROM_PACKAGES = 3;

function areaText({ area, by, sign }: AreaMatch): string {
  if (by === "path") return `changes ${area.name}`;
  return `changes ${area.name}, going by ${by === "code" ? `"${sign}" in the code` : `its import of ${sign}`}`;
}

function areaNotes(known: FileEvidence, internal: boolean): Note[] {
  const { file, texts, edit } = known;

  const code = [edit?.changedCode ?? "", ...(edit?.context ?? [])].join("\n");
  const imports = [importLines(texts?.before), importLines(texts?.after)];
  const byPath = touchedPaths({ files: [file] }).flatMap(areasOfPath);
  const matches = [...byPath, ...areasOfCode(code, imports.join("\n"))]
    .filter(({ area }, index, all) => all.findIndex((match) => match.area === area) === index)
    .filter(({ area }) => !internal || area.inTooling);
  const notes = matches.map((match) => sensitive(match.area.tier, areaText(match)));

  if (byPath.some(({ area }) => area === AUTHENTICATION)) {
    const [was, is] = imports.map((lines) => AUTHENTICATION.libraries?.exec(wordsOf(lines))?.[0]);
    if (was !== is)
      notes.push(sensitive("high", `changes how users are authenticated: ${is ? `${is} comes in` : `${was} goes`}`));
  }
  if (!internal && FEATURE_FLAG.test(wordsOf(code)) && !isBehindFlag(known))
    notes.push(sensitive("medium", "changes code around a feature flag that may run while the flag is off"));
  return notes;
}

function reachNotes({ users, indirect, packages, open }: Reach): Note[] {
  const notes: Note[] = [];
  const by = `${counted(users.length, "file")}, such as ${users[0]}`;
  if (packages >= PLATFORM_FROM_PACKAGES)
    notes.push(extent("medium-high", `is a library that ${packages} other packages use`));
  else if (users.length >= SHARED_FROM) notes.push(extent("medium", `is shared: it is used by ${by}`));
  else if (users.length + indirect.length >= SHARED_INDIRECTLY_FROM)
    notes.push(extent("medium", `is shared: ${counted(indirect.length, "file")} reach it through ${users[0]}`));
  else if (open) notes.push(extent("medium", "may be shared: not all the files that name it could be read"));

  for (const user of users) {
    const place = controlOf(user) ? undefined : areasOfPath(user)[0]?.area.name;
    if (controlOf(user)) return [...notes, sensitive("medium", `is run by ${user}`)];
    if (place) return [...notes, sensitive("medium", `is used by ${user}, and so bears on ${place}`)];
  }
  return notes;
}

function shapeNote({ file, edit }: FileEvidence, internal: boolean): Note | undefined {
  const isProgram = languageOf(file.path) !== undefined || SHELLS.includes(extensionOf(file.path));
  if (inDocsFolder(file.path) && (!internal || SHELLS.includes(extensionOf(file.path))))
    return sensitive("medium", "lies among the documentation, but is code or configuration");
  if (file.previousPath)
    return extent("medium", `was ${file.previousPath}, and what refers to it must follow`, "shown");
  if (file.status === "deleted" && !internal) return extent("medium", "is deleted", "shown");
  if (edit && !isProgram) return extent("medium", "changes data or configuration whose effect cannot be traced");
  return undefined;
}

/** For a file whose behaviour changes. */
export function judgeCode(known: FileEvidence, reach: Reach | undefined, internal: boolean): Note[] {
  const notes = [
    ...areaNotes(known, internal),
    shapeNote(known, internal) ?? [],
    ...(reach ? reachNotes(reach) : []),
  ].flat();
  if (notes.length > 0) return notes;
  if (internal) return [extent("low", "is internal tooling")];
  if (!known.edit) return [extent("low", "is in no sensitive area, going by its path")];
  if (isBehindFlag(known)) return [extent("low", "gains only code that is behind a feature flag")];
  const size = `changes ${counted(known.file.additions + known.file.deletions, "line")} outside the sensitive areas`;
  if (!reach) return [extent("low", size)];
  return [
    extent(
      "low",
      `${size}, and ${reach.users.length === 0 ? "no file was found to import it" : `is used by ${counted(reach.users.length, "file")}`}`,
    ),
  ];
}
