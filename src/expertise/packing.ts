import { remembered } from "../once.ts";
import type { CommitRecord, LogEntry } from "./log.ts";

type Rare = Pick<CommitRecord, "coAuthors" | "fix" | "revert" | "reverts" | "width" | "renames">;

/** Numbers are places in `texts`. Parents are null where the next row is the only one. */
type Row = readonly [
  id: string,
  parents: readonly string[] | null,
  time: number,
  author: number,
  committer: number,
  subject: string,
  files: readonly number[],
  reviewers: readonly number[] | null,
  rare?: Rare,
];

/** Names and paths stand once. That halves the file, and whoever keys a map by them hashes each only once. */
interface Packed {
  readonly texts: readonly string[];
  readonly rows: readonly Row[];
}

const ROW_BYTES = 100;
const PLACE_BYTES = 7;

/** As many of the first entries as fit in about `maxBytes`, in plain ASCII, which is read back several times faster. */
export function pack(entries: readonly LogEntry[], maxBytes: number): string {
  const places = new Map<string, number>();
  let room = maxBytes;
  const newPlace = (text: string): number => {
    room -= text.length;
    return places.size;
  };
  const placeOf = (text: string): number => {
    room -= PLACE_BYTES;
    return remembered(places, text, () => newPlace(text));
  };
  const rows: Row[] = [];
  for (const { id, parents, record } of entries) {
    const { time, author, committer, subject, files, reviewers, coAuthors, fix, revert, reverts, width, renames } =
      record;
    const rare: Rare | undefined =
      (coAuthors ?? fix ?? revert ?? width ?? renames)
        ? { coAuthors, fix, revert, reverts, width, renames }
        : undefined;
    const people = [placeOf(author), placeOf(committer)] as const;
    rows.push([id, parents, time, ...people, subject, files.map(placeOf), reviewers?.map(placeOf) ?? null, rare]);
    room -= ROW_BYTES + subject.length + (rare ? JSON.stringify(rare).length : 0);
    if (room < 0) break;
  }
  const chained = rows.map((row, at) =>
    row[1]?.length === 1 && row[1][0] === rows[at + 1]?.[0] ? row.with(1, null) : row,
  );
  return JSON.stringify({ texts: [...places.keys()], rows: chained }).replace(
    /[\u0080-\uffff]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export function unpack(json: string): Map<string, LogEntry> {
  const { texts, rows } = JSON.parse(json) as Packed;
  const textAt = (place: number): string => texts[place] as string;
  const entries = new Map<string, LogEntry>();
  // By index, as this runs for thousands of rows before V8 has optimised it.
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at] as Row;
    const rare = row[8];
    const record: Complete<CommitRecord> = {
      time: row[2],
      author: textAt(row[3]),
      committer: textAt(row[4]),
      subject: row[5],
      coAuthors: rare?.coAuthors,
      reviewers: row[7]?.map(textAt),
      fix: rare?.fix,
      revert: rare?.revert,
      reverts: rare?.reverts,
      files: row[6].map(textAt),
      width: rare?.width,
      renames: rare?.renames,
    };
    entries.set(row[0], { id: row[0], parents: row[1] ?? [(rows[at + 1] as Row)[0]], record });
  }
  return entries;
}

/** So that a new field of a record cannot be forgotten here. */
type Complete<Shape> = { [Key in keyof Required<Shape>]: Shape[Key] };
