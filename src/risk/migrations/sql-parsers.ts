import type { Node } from "libpg-query";
import { compileQuickly } from "../content/wasm-files.ts";

/** The statements as PostgreSQL's own parser reads them, or nothing if it refuses. */
export async function parsePostgres(sql: string): Promise<Node[] | undefined> {
  // The parser is written in C, and would stop at a NUL.
  if (sql.includes("\0")) return undefined;
  compileQuickly();
  const { parse } = await import("../../libraries/postgres.ts");
  try {
    return (await parse(sql)).stmts?.flatMap(({ stmt }) => stmt ?? []) ?? [];
  } catch {
    return undefined;
  }
}

// The MySQL parser backtracks, and doubles its time with each level of brackets.
const MAX_MYSQL_DEPTH = 5;
const MAX_MYSQL_LENGTH = 50_000;

export async function parseMysql(sql: string): Promise<unknown[] | undefined> {
  let depth = 0;
  for (const [sign] of sql.matchAll(/[()]|\bcase\b|\bend\b/gi)) {
    depth = Math.max(0, depth + (/^[(c]/i.test(sign) ? 1 : -1));
    if (depth > MAX_MYSQL_DEPTH) return undefined;
  }
  if (sql.length > MAX_MYSQL_LENGTH) return undefined;
  const { mysql } = await import("../../libraries/mysql.ts");
  try {
    return [new mysql.Parser().astify(sql)].flat();
  } catch {
    return undefined;
  }
}
