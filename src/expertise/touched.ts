export type Rename = readonly [from: string, to: string];

/** The files of one commit. */
export interface Touched {
  /** Thinned evenly where there are very many. A file that only moved is not among them. */
  readonly files: readonly string[];
  /** How many there were, if they were thinned. */
  readonly width?: number;
  readonly renames?: readonly Rename[];
}

const MAX_FILES = 100;

const nameOf = (path: string): string => path.slice(path.lastIndexOf("/") + 1);

/** With its closing slash; empty for the root. */
export const folderOf = (path: string): string => path.slice(0, path.lastIndexOf("/") + 1);

export function thinned<Item>(items: readonly Item[], most = MAX_FILES): readonly Item[] {
  if (items.length <= most) return items;
  return Array.from({ length: most }, (_, index) => items[Math.floor((index * items.length) / most)] as Item);
}

function soleByName(paths: readonly string[]): Map<string, string | undefined> {
  const sole = new Map<string, string | undefined>();
  for (const path of paths) sole.set(nameOf(path), sole.has(nameOf(path)) ? undefined : path);
  return sole;
}

/** Files moved and edited at once. Comparing contents would take blobs, which a clone may lack, so names decide. */
function editedMoves(deleted: readonly string[], added: readonly string[]): Rename[] {
  const [from, to] = [deleted[0], added[0]];
  if (from === undefined || to === undefined) return [];
  const kindOf = (path: string): string => folderOf(path) + (/\.[^./]*$/.exec(path)?.[0] ?? "");
  if (deleted.length === 1 && added.length === 1 && kindOf(from) === kindOf(to)) return [[from, to]];
  const targets = soleByName(added);
  return [...soleByName(deleted)].flatMap(([name, source]): Rename[] => {
    const target = targets.get(name);
    return source && target ? [[source, target]] : [];
  });
}

/** From the fields of `--name-status -z`. */
export function parseTouched(fields: readonly string[]): Touched {
  const [files, added, deleted]: [string[], string[], string[]] = [[], [], []];
  const moves: Rename[] = [];
  for (let at = 0; at + 1 < fields.length; at += 2) {
    const status = fields[at]?.trimStart().charAt(0);
    const path = fields[at + 1] ?? "";
    if (status === "R") moves.push([path, fields[++at + 1] ?? ""]);
    else files.push(path);
    if (status === "A") added.push(path);
    if (status === "D") deleted.push(path);
  }
  const renames = [...moves, ...editedMoves(deleted, added)];
  return {
    files: thinned(files),
    width: files.length > MAX_FILES ? files.length : undefined,
    renames: renames.length > 0 ? renames : undefined,
  };
}
