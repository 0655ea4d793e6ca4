import { sameItems, surplus } from "../content/align.ts";
import type { Sides } from "../content/edit.ts";
import { findColumn, isNewTable, type SchemaAddition } from "./report.ts";

const SCALAR = "(?:String|Boolean|Int|BigInt|Float|Decimal|DateTime|Json|Bytes)";
const STORAGE = '@map\\("\\w+"\\)|@db\\.\\w+(?:\\([\\d, ]+\\))?';
const OPTIONAL_FIELD = new RegExp(`^\\w+ ${SCALAR}\\?(?: (?:@default\\((?:false|0)\\)|${STORAGE}))*$`);
const TABLE_FIELD = new RegExp(
  `^\\w+ ${SCALAR}\\??(?: (?:@id|@updatedAt|@default\\((?:[\\w.]+|"[^"\\\\]*"|(?:now|uuid|autoincrement)\\(\\)|dbgenerated\\("gen_random_uuid\\(\\)"\\))\\)|${STORAGE}))*$`,
);
const TABLE_NAME = /^@@map\("(\w+)"\)$/;

/** The lines of each block under its opening line, with single spaces. Generators read `///` comments, so those stay. */
function blocksOf(schema: string): Map<string, string[]> {
  const blocks = new Map<string, string[]>();
  let lines: string[] = [];
  blocks.set("", lines);
  for (const raw of schema.split("\n")) {
    const line = raw
      .replace(/("(?:[^"\\]|\\.)*"|\/\/\/.*)|(\/\/.*)|\s+/g, (_, kept, comment) => kept ?? (comment ? "" : " "))
      .trim();
    if (/^\w+ \w+ \{$/.test(line) && !blocks.has(line)) {
      lines = [];
      blocks.set(line, lines);
    } else if (line !== "") lines.push(line);
  }
  return blocks;
}

export function prismaMirrors(texts: Sides<string>, additions: readonly SchemaAddition[]): boolean {
  const [before, after] = [blocksOf(texts.before), blocksOf(texts.after)];
  if ([...before.keys()].some((opening) => !after.has(opening))) return false;
  return [...after].every(([opening, lines]) => {
    const old = before.get(opening);
    const model = /^model (\w+)/.exec(opening)?.[1];
    if (model === undefined) return old !== undefined && sameItems(old, lines);
    const table = lines.map((line) => TABLE_NAME.exec(line)?.[1]).find(Boolean) ?? model;
    const isKnown = (line: string): boolean =>
      findColumn(additions, table, /@map\("(\w+)"\)/.exec(line)?.[1] ?? line.split(" ", 1)[0] ?? "") !== undefined;
    if (!old) {
      return (
        isNewTable(additions, table) &&
        lines.every((line) => line === "}" || TABLE_NAME.test(line) || (TABLE_FIELD.test(line) && isKnown(line)))
      );
    }
    const added = surplus(lines, old);
    return (
      sameItems(
        old,
        lines.filter((line) => !added.includes(line)),
      ) && added.every((line) => OPTIONAL_FIELD.test(line) && isKnown(line))
    );
  });
}
