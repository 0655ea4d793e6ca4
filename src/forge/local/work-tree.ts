import { readdir, readFile, stat } from "node:fs/promises";
import { join, resolve } from "node:path";
import type { Environment } from "../../environment.ts";
import { Git, spawnGit } from "../../git/git.ts";
import { named } from "../../git/tree-files.ts";
import { InputError, messageOf } from "../../model/errors.ts";
import type { ForgeKind } from "../../model/facts.ts";
import type { FileSource } from "../../model/repo.ts";
import { once } from "../../once.ts";
import { kindOf, remotesOf } from "../address.ts";

export interface WorkTree {
  /** The clone's top folder, or the folder itself outside a clone. */
  readonly root: string;
  /** The way from the root to the folder it was opened from: empty, or ending in a slash. */
  readonly prefix: string;
  readonly forge: ForgeKind;
  /** `owner/name`. */
  readonly repository: string;
  /** The files on disk, tracked or not yet, less those that git ignores. */
  readonly files: FileSource;
  /** The files that git tracks. Outside a clone, all of them. */
  tracked(): Promise<readonly string[]>;
}

export interface WorkTreeOptions {
  readonly forge?: ForgeKind;
  readonly env?: Environment;
}

const MAX_BYTES = 64 * 1024 * 1024;
const NAMELESS = "local/clone";
const UNLISTED = new Set([".git", "node_modules"]);
const GITHUB_FILES = [".github", ".codeowners"];
const GITLAB_FILES = [".gitlab", ".gitlab-ci.yml"];

const isAbsence = (error: unknown): boolean => ["ENOENT", "ENOTDIR"].includes(Object(error).code);

async function readFromDisk(root: string, path: string): Promise<Uint8Array | undefined> {
  try {
    const entry = await stat(join(root, path));
    if (!entry.isFile()) return undefined;
    if (entry.size > MAX_BYTES) throw new RangeError("it is larger than 64 MB");
    return await readFile(join(root, path));
  } catch (cause) {
    if (isAbsence(cause)) return undefined;
    throw new InputError(`Cannot read ${path}: ${messageOf(cause)}.`, { cause });
  }
}

async function walk(root: string, folder = ""): Promise<string[]> {
  const entries = await readdir(join(root, folder), { withFileTypes: true }).catch((cause: unknown) => {
    throw new InputError(`Cannot list ${join(root, folder)}: ${messageOf(cause)}.`, { cause });
  });
  const found = entries
    .filter(({ name }) => !UNLISTED.has(name))
    .map((entry) => (entry.isDirectory() ? walk(root, `${folder}${entry.name}/`) : [folder + entry.name]));
  return (await Promise.all(found)).flat();
}

async function listedByGit(root: string, ...args: string[]): Promise<string[]> {
  const { stdout } = await spawnGit(root, ["ls-files", "-z", ...args]);
  // A file in conflict is listed once for each side, and a clone inside this one as a folder.
  return [...new Set(stdout.toString().split("\0"))].filter((path) => path !== "" && !path.endsWith("/"));
}

async function findClone(cwd: string): Promise<{ root: string; prefix: string } | undefined> {
  // Without git installed, a folder is still a folder.
  const shown = await spawnGit(cwd, ["rev-parse", "--show-toplevel", "--show-prefix"]).catch(() => undefined);
  const [root, prefix = ""] = shown?.stdout.toString().split("\n") ?? [];
  return root ? { root, prefix } : undefined;
}

async function remoteOf(cwd: string): Promise<{ serverUrl: string; repository: string } | undefined> {
  const git = await Git.find(cwd);
  return git && (await remotesOf(git))[0];
}

async function forgeByFiles(root: string, env: Environment): Promise<ForgeKind> {
  const names = await readdir(root).catch((): string[] => []);
  const has = (files: readonly string[]): boolean => files.some((file) => names.includes(file));
  return env.GITLAB_CI || (has(GITLAB_FILES) && !has(GITHUB_FILES)) ? "gitlab" : "github";
}

function diskFiles(root: string, listing: () => Promise<string[]>): FileSource {
  const list = once(async () => (await listing()).sort());
  return { read: (path) => readFromDisk(root, path), list, find: async (name) => named(await list(), name) };
}

/** A folder by itself, whether or not a clone lies round it. */
export async function folderTree(cwd: string, { forge, env = {} }: WorkTreeOptions = {}): Promise<WorkTree> {
  const root = resolve(cwd);
  const files = diskFiles(root, () => walk(root));
  const kind = forge ?? (await forgeByFiles(root, env));
  return { root, prefix: "", forge: kind, repository: NAMELESS, files, tracked: files.list };
}

/** The files as they are on disk now, committed or not. The folder need not be a clone. */
export async function workTree(cwd: string, { forge, env = {} }: WorkTreeOptions = {}): Promise<WorkTree> {
  const clone = await findClone(cwd);
  if (!clone) return folderTree(cwd, { forge, env });
  const { root } = clone;
  const remote = await remoteOf(root);
  const files = diskFiles(root, async () => {
    const [paths, deleted] = await Promise.all([
      listedByGit(root, "--cached", "--others", "--exclude-standard"),
      listedByGit(root, "--deleted"),
    ]);
    const gone = new Set(deleted);
    return paths.filter((path) => !gone.has(path));
  });
  return {
    ...clone,
    forge: forge ?? (remote && kindOf(remote.serverUrl, env)) ?? (await forgeByFiles(root, env)),
    repository: remote?.repository ?? NAMELESS,
    files,
    tracked: () => listedByGit(root, "--cached"),
  };
}
