import { readSql } from "../content/formats/sql.ts";
import { mysqlAdditions } from "./mysql.ts";
import { postgresAdditions } from "./postgres.ts";
import { findColumn, isNewTable, type SchemaAddition, Unsafe } from "./report.ts";
import { parseMysql, parsePostgres } from "./sql-parsers.ts";

const UP = /^-- ?(?:\+goose |\+migrate |migrate:)up\b/im;
const DOWN = /^-- ?(?:\+goose |\+migrate |migrate:)down\b/im;
const MYSQL = /`|\b(?:auto_increment|tinyint|(?:tiny|medium|long)(?:text|blob)|datetime|enum ?\()/i;

/** Each statement as its words and signs, without comments. */
export function statementsOf(sql: string): string[][] {
  const statements: string[][] = [[]];
  for (const { start, end } of readSql(sql).tokens) {
    if (sql[start] === ";") statements.push([]);
    else statements.at(-1)?.push(sql.slice(start, end));
  }
  return statements.filter((words) => words.length > 0);
}

/** A pattern for a name, quoted or not, that captures it without its schema. */
export const NAME = '(?:["`]?\\w+["`]? ?\\. ?)?["`]?(\\w+)["`]?';

/** Whether this SQL only drops again what was added. */
export function onlyUndoes(sql: string, additions: readonly SchemaAddition[]): boolean {
  return statementsOf(sql).every((words) => {
    const statement = words.join(" ");
    if (/^(?:begin|commit|start transaction)$/i.test(statement)) return true;
    const dropped = new RegExp(`^drop table (?:if exists )?${NAME}$`, "i").exec(statement)?.[1];
    if (dropped !== undefined) return isNewTable(additions, dropped);
    const [, table = "", actions = ""] =
      new RegExp(`^alter table (?:if exists )?${NAME} (.*)$`, "i").exec(statement) ?? [];
    return actions.split(" , ").every((action) => {
      const column = new RegExp(`^drop (?:column )?(?:if exists )?${NAME}$`, "i").exec(action)?.[1];
      return column !== undefined && findColumn(additions, table, column) !== undefined;
    });
  });
}

export async function sqlAdditions(sql: string): Promise<SchemaAddition[]> {
  // Both parsers pass over these.
  if (/\/\*M?!/.test(sql)) throw new Unsafe("holds a /*! comment, which MySQL runs");
  if (/^\s*--\s?(?:precondition|rollback|\+goose envsub)|\$\{|\{\{/im.test(sql)) {
    throw new Unsafe("holds instructions for a migration tool that usher does not read");
  }
  const split = UP.test(sql) ? sql.search(DOWN) : -1;
  const [up, down] = split < 0 ? [sql, ""] : [sql.slice(0, split), sql.slice(split)];
  const words = statementsOf(up).flat();
  if (words.includes("#") || words.includes("\\")) throw new Unsafe("holds text that SQL dialects read differently");

  const additions = await additionsIn(up, MYSQL.test(words.join(" ")));
  // A tool that does not know the marker would run both halves, and drop a column that was there already.
  const mayExist = /\bif not exists\b/i.test(words.join(" "));
  if (!onlyUndoes(down, mayExist ? [] : additions)) throw new Unsafe("has a down step that may drop more than it adds");
  return additions;
}

async function additionsIn(sql: string, looksLikeMysql: boolean): Promise<SchemaAddition[]> {
  const mysql = looksLikeMysql ? await parseMysql(sql) : undefined;
  const postgres = mysql ? undefined : await parsePostgres(sql);
  if (postgres) return postgresAdditions(postgres);
  const statements = mysql ?? (await parseMysql(sql));
  if (!statements) throw new Unsafe("does not parse as PostgreSQL or MySQL");
  return mysqlAdditions(statements);
}
