import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { deflateSync } from "node:zlib";
import { CLEAN_ENV, scratchFolder } from "../support/environment.ts";

/** Whole contents by path; null deletes. An object gives git's mode too, such as 120000 for a symbolic link. */
export type Edits = Record<string, string | Uint8Array | null | { mode: string; content: string } | Entry>;
export interface Entry {
  mode: string;
  oid: string;
}
export interface Commit {
  oid: string;
  tree: string;
  parents: string[];
  author: { name: string; email: string };
  /** Seconds since 1970. */
  time: number;
  message: string;
}

export const FOLDER = "40000";
const CONFIG =
  "[core]\nbare = true\n[uploadpack]\nallowAnySHA1InWant = true\n[http]\nreceivepack = true\n[gc]\nauto = 0\n";

/**
 * A real bare repository. Its objects are made in memory and reach the disk only when git itself is about to look, so a
 * world that is never cloned costs no process and no file.
 */
export class GitStore {
  refs = new Map<string, string>();
  private readonly objects = new Map<string, Buffer>();
  private readonly commits = new Map<string, Commit>();
  private unwritten: [oid: string, header: string][] = [];
  private folder?: string;
  private readonly defaultBranch: string;

  constructor(defaultBranch: string) {
    this.defaultBranch = defaultBranch;
  }

  /** The repository's folder, brought up to date. */
  get dir(): string {
    if (!this.folder) {
      this.folder = scratchFolder();
      mkdirSync(join(this.folder, "refs"));
      mkdirSync(join(this.folder, "objects"));
      writeFileSync(join(this.folder, "HEAD"), `ref: refs/heads/${this.defaultBranch}\n`);
      writeFileSync(join(this.folder, "config"), CONFIG);
    }
    for (const [oid, header] of this.unwritten) {
      const folder = join(this.folder, "objects", oid.slice(0, 2));
      mkdirSync(folder, { recursive: true });
      const packed = deflateSync(Buffer.concat([Buffer.from(header), this.read(oid)]), { level: 1 });
      writeFileSync(join(folder, oid.slice(2)), packed);
    }
    this.unwritten = [];
    const refs = [...this.refs].map(([ref, oid]) => `${oid} ${ref}\n`).join("");
    if (refs !== this.writtenRefs) writeFileSync(join(this.folder, "packed-refs"), refs);
    this.writtenRefs = refs;
    return this.folder;
  }
  private writtenRefs = "";

  run(args: string[]): Buffer {
    return execFileSync("git", args, { cwd: this.dir, env: CLEAN_ENV, stdio: "pipe", maxBuffer: 1 << 28 });
  }

  /** The refs as a push has left them on disk. They are packed again, so that `refs` stays the one truth. */
  pushedRefs(): Map<string, string> {
    const lines = this.run(["for-each-ref", "--format=%(refname) %(objectname)"]).toString().trim().split("\n");
    this.run(["pack-refs", "--all"]);
    this.writtenRefs = "";
    return new Map(lines.map((line) => line.split(" ") as [string, string]));
  }

  write(type: "blob" | "tree" | "commit", body: Buffer): string {
    const header = `${type} ${body.length}\0`;
    const oid = createHash("sha1").update(header).update(body).digest("hex");
    if (!this.objects.has(oid)) this.unwritten.push([oid, header]);
    this.objects.set(oid, body);
    return oid;
  }

  read(oid: string, type = "blob"): Buffer {
    if (!this.objects.has(oid)) this.objects.set(oid, this.run(["cat-file", type, oid]));
    return this.objects.get(oid)!;
  }

  /** The commit that a branch, a ref or an id names. */
  resolve(name: string): string | undefined {
    const byRef = this.refs.get(name) ?? this.refs.get(`refs/heads/${name === "HEAD" ? this.defaultBranch : name}`);
    return byRef ?? (this.objects.get(name)?.toString("latin1", 0, 5) === "tree " ? name : undefined);
  }

  entries(tree: string | undefined): Map<string, Entry> {
    const entries = new Map<string, Entry>();
    const body = tree ? this.read(tree, "tree") : Buffer.alloc(0);
    for (let at = 0; at < body.length; ) {
      const [space, end] = [body.indexOf(32, at), body.indexOf(0, at)];
      const entry = { mode: body.toString("latin1", at, space), oid: body.toString("hex", end + 1, end + 21) };
      entries.set(body.toString("utf8", space + 1, end), entry);
      at = end + 21;
    }
    return entries;
  }

  /** The file or folder at a path of a commit. */
  entry(commit: string, path: string): Entry | undefined {
    let entry: Entry | undefined = { mode: FOLDER, oid: this.commit(commit).tree };
    for (const name of path.split("/").filter(Boolean))
      entry = entry?.mode === FOLDER ? this.entries(entry.oid).get(name) : undefined;
    return entry;
  }

  /** Every file and folder below a tree, by path. */
  *walk(tree: string, prefix = ""): Generator<Entry & { path: string }> {
    for (const [name, entry] of this.entries(tree)) {
      yield { ...entry, path: prefix + name };
      if (entry.mode === FOLDER) yield* this.walk(entry.oid, `${prefix}${name}/`);
    }
  }

  edit(tree: string | undefined, edits: Edits): string {
    const entries = this.entries(tree);
    const below = new Map<string, Edits>();
    for (const [path, edit] of Object.entries(edits)) {
      const [name = "", ...rest] = path.split("/");
      if (rest.length > 0) below.set(name, Object.assign(below.get(name) ?? {}, { [rest.join("/")]: edit }));
      else if (edit === null) entries.delete(name);
      else entries.set(name, this.entryOf(edit));
    }
    for (const [name, inner] of below) {
      const old = entries.get(name);
      const oid = this.edit(old?.mode === FOLDER ? old.oid : undefined, inner);
      if (this.read(oid).length > 0) entries.set(name, { mode: FOLDER, oid });
      else if (old?.mode === FOLDER) entries.delete(name);
    }
    const rows = [...entries].map(([name, { mode, oid }]) => ({
      order: Buffer.from(mode === FOLDER ? `${name}/` : name),
      bytes: Buffer.concat([Buffer.from(`${mode} ${name}\0`), Buffer.from(oid, "hex")]),
    }));
    return this.write("tree", Buffer.concat(rows.sort((a, b) => a.order.compare(b.order)).map((row) => row.bytes)));
  }

  private entryOf(edit: NonNullable<Edits[string]>): Entry {
    if (typeof edit === "string" || edit instanceof Uint8Array)
      return { mode: "100644", oid: this.write("blob", Buffer.from(edit)) };
    return "oid" in edit ? edit : { mode: edit.mode, oid: this.write("blob", Buffer.from(edit.content)) };
  }

  writeCommit({ tree, parents, author, time, message }: Omit<Commit, "oid">): string {
    const who = `${author.name} <${author.email}> ${time} +0000`;
    const head = [`tree ${tree}`, ...parents.map((oid) => `parent ${oid}`), `author ${who}`, `committer ${who}`];
    return this.write("commit", Buffer.from(`${head.join("\n")}\n\n${message}\n`));
  }

  commit(oid: string): Commit {
    if (!this.commits.has(oid)) {
      const text = this.read(oid, "commit").toString();
      const head = text.slice(0, text.indexOf("\n\n"));
      const [, name = "", email = "", time] = /^author (.*) <(.*)> (\d+)/m.exec(head) ?? [];
      const parents = [...head.matchAll(/^parent (\w+)/gm)].map((match) => match[1]!);
      const message = text.slice(head.length + 2).trimEnd();
      this.commits.set(oid, {
        oid,
        tree: head.slice(5, 45),
        parents,
        author: { name, email },
        time: Number(time),
        message,
      });
    }
    return this.commits.get(oid)!;
  }
}
