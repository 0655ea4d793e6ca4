import { execFileSync } from "node:child_process";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { CLEAN_ENV, scratchFolder } from "./environment.ts";

/** Whole texts by path; null deletes. */
export type Files = Record<string, string | Uint8Array | null>;

export function writeFiles(folder: string, files: Files): string {
  for (const [path, content] of Object.entries(files)) {
    const file = join(folder, path);
    mkdirSync(dirname(file), { recursive: true });
    if (content === null) rmSync(file);
    else writeFileSync(file, content);
  }
  return folder;
}

export const folderWith = (files: Files) => writeFiles(scratchFolder(), files);

/** A real git repository with a work tree, on `main`. Commits are an hour apart unless given a date. */
export class TestRepository {
  readonly dir = scratchFolder();
  private time = Date.parse("2026-05-01T00:00:00Z");

  constructor(files?: Files) {
    this.git("init", "--quiet", "--initial-branch=main", "--template=");
    if (files) this.commit(files);
  }

  git(...args: string[]): string {
    return this.gitAs("root", args);
  }

  private gitAs(login: string, args: string[]): string {
    const [, name = login, email = `${login}@users.noreply.github.com`] = /^(.*) <(.*)>$/.exec(login) ?? [];
    const date = new Date(this.time).toISOString();
    const identity = ["AUTHOR", "COMMITTER"].flatMap((who) => [
      [`GIT_${who}_NAME`, name],
      [`GIT_${who}_EMAIL`, email],
      [`GIT_${who}_DATE`, date],
    ]);
    return execFileSync("git", args, {
      cwd: this.dir,
      env: { ...CLEAN_ENV, ...Object.fromEntries(identity) },
      encoding: "utf8",
      stdio: "pipe",
    }).trim();
  }

  /** `author` is a login, or "Name <address>". */
  commit(files: Files, { author = "root", message = "Change", date = "" } = {}): string {
    this.time = date ? Date.parse(date) : this.time + 3_600_000;
    writeFiles(this.dir, files);
    this.git("add", "--all");
    this.gitAs(author, ["commit", "--quiet", "--allow-empty", "--message", message]);
    return this.git("rev-parse", "HEAD");
  }

  branch(name: string): this {
    this.git("checkout", "--quiet", "-b", name);
    return this;
  }
}
