import { align, sameItems, surplus } from "../content/align.ts";
import type { Sides } from "../content/edit.ts";
import { findColumn, isNewTable, type SchemaAddition } from "./report.ts";
import { NAME, sqlAdditions, statementsOf } from "./sql.ts";

const CREATE = new RegExp(`^create table (?:if not exists )?${NAME} \\( `, "i");
const VERSIONS =
  /^insert into (?:public\.)?["`]?schema_migrations["`]? \( ["`]?version["`]? \) values((?: \( '\d+' \)(?: ,)?)+)$/i;
/** What `pg_dump` and `mysqldump` write around a new table. The first capture names it. */
const COMPANIONS = [
  `^create sequence (?:public\\.)?(\\w+)_id_seq(?: (?:start with|increment by|cache) 1| no m(?:in|ax)value| as bigint)*$`,
  `^alter sequence (?:public\\.)?(\\w+)_id_seq owned by (?:public\\.)?\\1\\.id$`,
  `^alter table (?:only )?${NAME} alter column id set default nextval \\( '(?:public\\.)?\\1_id_seq' : : regclass \\)$`,
  `^alter table (?:only )?${NAME} add constraint \\w+ primary key \\( \\w+ \\)$`,
  `^drop table if exists ${NAME}$`,
].map((pattern) => new RegExp(pattern, "i"));
const CHARSET_SWITCH = /^\/\*!\d+ SET (?:@saved_cs_client|character_set_client) += [@\w]+ \*\/$/;

/** The columns and constraints of a CREATE TABLE, then what follows them. */
function itemsOf(statement: string): string[] {
  const items = [""];
  let depth = 1;
  for (const word of statementsOf(statement.replace(CREATE, ""))[0] ?? []) {
    depth += word === "(" ? 1 : word === ")" ? -1 : 0;
    if ((depth === 1 && word === ",") || (depth === 0 && word === ")")) items.push("");
    else items[items.length - 1] += ` ${word}`;
  }
  return items;
}

const nameOf = (item: string): string => /^ ["`]?(\w+)/.exec(item)?.[1] ?? "";

async function gainsOnlyColumns(before: string, after: string, additions: readonly SchemaAddition[]): Promise<boolean> {
  const [versionsBefore, versionsAfter] = [before, after].map((statement) =>
    VERSIONS.exec(statement)?.[1]?.match(/\d+/g),
  );
  if (versionsBefore && versionsAfter) return surplus(versionsBefore, versionsAfter).length === 0;
  const [opening, table] = CREATE.exec(after) ?? [];
  if (opening === undefined || table === undefined || !before.startsWith(opening)) return false;
  const [old, fresh] = [itemsOf(before), itemsOf(after)];
  const added = surplus(fresh, old);
  if (
    !sameItems(
      old,
      fresh.filter((item) => !added.includes(item)),
    )
  )
    return false;
  for (const item of added) {
    if (!findColumn(additions, table, nameOf(item))) return false;
    await sqlAdditions(`ALTER TABLE t ADD COLUMN ${item.replaceAll(": :", "::")}`);
  }
  return true;
}

function belongsToNewTable(statement: string, additions: readonly SchemaAddition[]): boolean {
  const table = CREATE.exec(statement)?.[1];
  if (table === undefined) {
    return (
      CHARSET_SWITCH.test(statement) ||
      COMPANIONS.some((pattern) => isNewTable(additions, pattern.exec(statement)?.[1] ?? ""))
    );
  }
  const items = itemsOf(statement);
  const isMirrored = (item: string): boolean =>
    /^ primary key \( \S+ \)$/i.test(item) ||
    (findColumn(additions, table, nameOf(item)) !== undefined && !/\b(?:references|check|unique|as)\b/i.test(item));
  return (
    isNewTable(additions, table) &&
    /^(?: (?:engine|default charset|collate) = \w+)*$/i.test(items.pop() ?? "") &&
    items.every(isMirrored)
  );
}

/** Throws `Unsafe` for a column that is defined unsafely. */
export async function dumpMirrors(texts: Sides<string>, additions: readonly SchemaAddition[]): Promise<boolean> {
  const read = (sql: string): string[] =>
    statementsOf(sql.replace(/^\\(?:un)?restrict \w+$/gm, "")).map((words) => words.join(" "));
  const [before, after] = [read(texts.before), read(texts.after)];
  for (const run of align(before, after)) {
    const old = before.slice(run.before.start, run.before.end);
    const fresh = after.slice(run.after.start, run.after.end).filter((one) => !belongsToNewTable(one, additions));
    if (old.length !== fresh.length) return false;
    for (const [index, statement] of old.entries()) {
      if (!(await gainsOnlyColumns(statement, fresh[index] ?? "", additions))) return false;
    }
  }
  return true;
}
