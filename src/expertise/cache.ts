import { createHash, randomUUID } from "node:crypto";
import { existsSync } from "node:fs";
import { mkdir, readdir, readFile, rename, rm, stat, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { cacheFolder, type Environment } from "../environment.ts";
import type { CommitRecord, LogEntry } from "./log.ts";

/** Raise it whenever a commit would be described differently. */
const VERSION = 4;
const MAX_COMMITS = 20_000;
const MAX_BYTES = 16 * 1024 * 1024;
const MAX_FILES = 16;
const NEWLINE = 10;

export interface KeptCommits {
  get(id: string, parents: readonly string[]): CommitRecord | undefined;
  /** Unknown where this clone may give commits other parents than their own. */
  parentsOf(id: string): string[] | undefined;
  readonly isEmpty: boolean;
  /** Keeps these, and as many of the earlier ones as there is room for. Never fails. */
  save(entries: readonly LogEntry[]): Promise<void>;
}

export interface CommitCache {
  load(): Promise<KeptCommits>;
}

const digest = (data: string | Uint8Array): string => createHash("sha256").update(data).digest("hex");
const headerFor = (body: Uint8Array): string => `usher history ${VERSION} ${digest(body)}\n`;

/** A graft gives a commit other parents and so another diff, which must not be taken for the true one. */
const keyFor = (id: string, parents: readonly string[]): string => `${id}:${parents.join()}`;

/** Plain ASCII is read back several times faster. */
const inAscii = (record: CommitRecord): string =>
  JSON.stringify(record).replace(
    /[\u0080-\uffff]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );

/** A line for each commit: its key, a space and its record. A file that is not exactly as written counts as empty. */
async function readLines(file: string): Promise<Map<string, string>> {
  const lines = new Map<string, string>();
  const bytes = await readFile(file).catch(() => Buffer.alloc(0));
  const body = bytes.subarray(bytes.indexOf(NEWLINE) + 1);
  if (bytes.toString("latin1", 0, bytes.length - body.length) !== headerFor(body)) return lines;
  for (const line of body.toString("latin1").split("\n")) lines.set(line.slice(0, line.indexOf(":")), line);
  return lines;
}

async function dropOldest(folder: string): Promise<void> {
  const paths = (await readdir(folder)).map((name) => join(folder, name));
  if (paths.length <= MAX_FILES) return;
  const files = await Promise.all(paths.map(async (path) => ({ path, time: (await stat(path)).mtimeMs })));
  const oldest = files.sort((a, b) => b.time - a.time).slice(MAX_FILES);
  await Promise.all(oldest.map(({ path }) => rm(path, { force: true })));
}

/** Whole or not at all. Of two writers the later wins, which costs the other's additions and nothing else. */
async function writeLines(folder: string, file: string, lines: Iterable<string>): Promise<void> {
  let room = MAX_BYTES;
  const fitting = [...lines].slice(0, MAX_COMMITS).filter((line) => {
    room -= line.length + 1;
    return room >= 0;
  });
  const body = Buffer.from(fitting.join("\n"));
  const draft = `${file}.${randomUUID()}`;
  await mkdir(folder, { recursive: true, mode: 0o700 });
  try {
    await writeFile(draft, Buffer.concat([Buffer.from(headerFor(body)), body]));
    await rename(draft, file);
  } catch {
    await rm(draft, { force: true });
  }
  await dropOldest(folder);
}

/** One file for each clone. It holds facts about commits by their ids, so it cannot go stale. */
export function commitCache(env: Environment, gitDir: string): CommitCache {
  const folder = join(cacheFolder(env), "history");
  const grafted = Boolean(env.GIT_GRAFT_FILE) || existsSync(join(gitDir, "info/grafts"));
  const file = join(folder, `${digest(`${gitDir}${grafted}`).slice(0, 24)}.v${VERSION}`);
  return {
    async load() {
      const lines = await readLines(file);
      const lineFor = (id: string, parents: readonly string[]): string | undefined => {
        const line = lines.get(id);
        return line?.startsWith(`${keyFor(id, parents)} `) ? line : undefined;
      };
      return {
        isEmpty: lines.size === 0,
        get(id, parents) {
          const line = lineFor(id, parents);
          return line === undefined ? undefined : JSON.parse(line.slice(line.indexOf(" ") + 1));
        },
        parentsOf(id) {
          const line = grafted ? undefined : lines.get(id);
          return line
            ?.slice(id.length + 1, line.indexOf(" "))
            .split(",")
            .filter(Boolean);
        },
        async save(entries) {
          const newest = new Map<string, string>();
          for (const { id, parents, record } of entries)
            newest.set(id, lineFor(id, parents) ?? `${keyFor(id, parents)} ${inAscii(record)}`);
          for (const [id, line] of lines) if (!newest.has(id)) newest.set(id, line);
          await writeLines(folder, file, newest.values()).catch(() => {});
        },
      };
    },
  };
}
