import type { ChangedFile } from "../model/change.ts";
import { remembered } from "../once.ts";
import { hadPart, type PastChange } from "./changes.ts";
import type { Person } from "./people.ts";
import { folderOf, thinned } from "./touched.ts";

/** They go with the code that they are about, and need no reviewer of their own. */
const COMPANION =
  /(^|\/)(tests?|__tests__|specs?|testdata|fixtures|docs?|documentation|examples?|\.changeset)\/|[._](test|spec)\.|\.(md|mdx|rst|txt)$/i;
/** Folders that only hold a project's parts. */
const CONTAINER =
  /(^|\/)(src|source|lib|libs|apps?|packages|services|modules|components|crates|internal|pkg|cmd|plugins)\/$/;
/** So is any folder that takes more than this share of all changes. */
const CONTAINER_SHARE = 0.6;
/** Of the change, by files and lines alike. Less is a side effect of it. */
const AREA_SHARE = 0.15;
const RECENT = 50;
const KNOWING_SHARE = 0.2;
const KNOWING_COUNT = 3;

/** The separate parts of the repository that a change falls into, and who knows which. A change within one has none. */
export function areasOf(
  files: readonly ChangedFile[],
  changes: readonly PastChange[],
): (selves: readonly Person[]) => string[] {
  const byFolder = new Map<string, PastChange[]>();
  const changesIn = (folder: string): PastChange[] =>
    remembered(byFolder, folder, () =>
      (folder ? changesIn(folderOf(folder.slice(0, -1))) : changes).filter((change) =>
        change.files.some((path) => path.startsWith(folder)),
      ),
    );

  function areaOf(path: string): string {
    let area = "";
    for (const name of path.split("/").slice(0, -1)) {
      area += `${name}/`;
      const crowded = changes.length >= RECENT && changesIn(area).length > CONTAINER_SHARE * changes.length;
      if (!CONTAINER.test(area) && !crowded) break;
    }
    return area;
  }

  const code = files.filter(({ path }) => !COMPANION.test(path));
  const counted = thinned(code.length > 0 ? code : files);
  if (new Set(counted.map(({ path }) => folderOf(path))).size < 2) return () => [];
  const lines = counted.reduce((sum, { additions, deletions }) => sum + additions + deletions, 0);
  const shares = new Map<string, number>();
  for (const { path, previousPath, additions, deletions } of counted) {
    const area = areaOf(previousPath ?? path);
    const share = lines > 0 ? ((additions + deletions) / lines + 1 / counted.length) / 2 : 1 / counted.length;
    shares.set(area, (shares.get(area) ?? 0) + share);
  }
  const areas = [...shares.keys()].filter((area) => area !== "" && (shares.get(area) ?? 0) >= AREA_SHARE);

  if (areas.length < 2) return () => [];

  return (selves) =>
    areas.filter((area) => {
      const recent = changesIn(area).slice(-RECENT);
      const own = recent.filter((change) => selves.some((person) => hadPart(change, person))).length;
      return own > 0 && own >= Math.min(KNOWING_COUNT, KNOWING_SHARE * recent.length);
    });
}
