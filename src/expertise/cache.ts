import { createHash, randomUUID } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { mkdir, readdir, rename, rm, stat, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { cacheFolder, type Environment } from "../environment.ts";
import type { LogEntry } from "./log.ts";
import { pack, unpack } from "./packing.ts";

/** Raise it whenever a commit would be described differently. */
const VERSION = 5;
const MAX_COMMITS = 20_000;
const MAX_BYTES = 16 * 1024 * 1024;
const MAX_FILES = 16;
const NEWLINE = 10;

export interface KeptCommits {
  get(id: string, parents: readonly string[]): LogEntry | undefined;
  /** Unknown where this clone may give commits other parents than their own. */
  parentsOf(id: string): readonly string[] | undefined;
  readonly isEmpty: boolean;
  /** Keeps these, and as many of the earlier ones as there is room for. Never fails. */
  save(entries: readonly LogEntry[]): Promise<void>;
}

export interface CommitCache {
  load(): KeptCommits;
}

const digest = (data: string | Uint8Array): string => createHash("sha256").update(data).digest("hex");
const headerFor = (body: Uint8Array): string => `usher history ${VERSION} ${digest(body)}\n`;

/** A file that is not exactly as written counts as empty. */
function readEntries(file: string): Map<string, LogEntry> {
  try {
    const bytes = readFileSync(file);
    const body = bytes.subarray(bytes.indexOf(NEWLINE) + 1);
    const isWhole = bytes.toString("latin1", 0, bytes.length - body.length) === headerFor(body);
    return isWhole ? unpack(body.toString("latin1")) : new Map();
  } catch {
    return new Map();
  }
}

async function dropOldest(folder: string): Promise<void> {
  const paths = (await readdir(folder)).map((name) => join(folder, name));
  if (paths.length <= MAX_FILES) return;
  const files = await Promise.all(paths.map(async (path) => ({ path, time: (await stat(path)).mtimeMs })));
  const oldest = files.sort((a, b) => b.time - a.time).slice(MAX_FILES);
  await Promise.all(oldest.map(({ path }) => rm(path, { force: true })));
}

/** Whole or not at all. Of two writers the later wins, which costs the other's additions and nothing else. */
async function writeEntries(folder: string, file: string, entries: readonly LogEntry[]): Promise<void> {
  const body = Buffer.from(pack(entries.slice(0, MAX_COMMITS), MAX_BYTES), "latin1");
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
    load() {
      const kept = readEntries(file);
      return {
        isEmpty: kept.size === 0,
        get(id, parents) {
          const entry = kept.get(id);
          // A graft gives a commit other parents and so another diff, which must not be taken for the true one.
          return entry && (entry.parents === parents || `${entry.parents}` === `${parents}`) ? entry : undefined;
        },
        parentsOf: (id) => (grafted ? undefined : kept.get(id)?.parents),
        async save(entries) {
          const ids = new Set(entries.map(({ id }) => id));
          const earlier = [...kept.values()].filter(({ id }) => !ids.has(id));
          await writeEntries(folder, file, [...entries, ...earlier]).catch(() => {});
        },
      };
    },
  };
}
