import type { Socket } from "node:net";
import { GitError } from "../model/errors.ts";
import type { Git, Running } from "./git.ts";

export interface GitObject {
  readonly oid: string;
  readonly type: string;
  readonly bytes: Buffer;
}

type Objects = (GitObject | undefined)[];

interface Order {
  readonly names: readonly string[];
  readonly maxBytes: number;
  readonly objects: Objects;
  readonly done: (objects: Objects) => void;
  readonly fail: (error: unknown) => void;
}

const NEWLINE = 10;
const IDLE_MS = 1000;

const readers = new WeakMap<Git, Reader>();

/** One `git cat-file` that serves order after order: to start a process costs more than most reads do. */
class Reader {
  private readonly git: Git;
  private readonly running: Running;
  private readonly orders: Order[] = [];
  private idle?: NodeJS.Timeout;
  private header = "";
  private body?: { oid: string; type: string; left: number; chunks?: Buffer[] };

  constructor(git: Git) {
    this.git = git;
    this.running = git.converse(["cat-file", "--batch"], (chunk) => {
      for (let at = 0; at < chunk.length; ) at = this.body ? this.takeBody(chunk, at) : this.takeHeader(chunk, at);
    });
    readers.set(git, this);
    this.running.result.then(
      () => this.ended(new GitError("git cat-file ended early.")),
      (error: unknown) => this.ended(error),
    );
  }

  place(order: Order): void {
    clearTimeout(this.idle);
    this.keepAlive("ref");
    this.orders.push(order);
    // A name with a line break names nothing, and must not be read as two.
    this.running.child.stdin?.write(order.names.map((name) => `${/[\r\n]/.test(name) ? "" : name}\n`).join(""));
  }

  /** While it waits for orders, it does not hold up the exit. */
  private keepAlive(how: "ref" | "unref"): void {
    const { child } = this.running;
    child[how]();
    for (const pipe of child.stdio ?? []) (pipe as Socket | null)?.[how]();
  }

  private retire(): void {
    if (readers.get(this.git) === this) readers.delete(this.git);
    this.running.child.stdin?.end();
  }

  /** git dies on some names. That fails the order it was at, and a new process serves the rest. */
  private ended(error: unknown): void {
    this.retire();
    this.orders.shift()?.fail(error);
    for (const order of this.orders.splice(0)) readerOf(this.git).place(order);
  }

  private deliver(object: GitObject | undefined): void {
    const [order] = this.orders;
    if (!order || order.objects.push(object) < order.names.length) return;
    this.orders.shift();
    order.done(order.objects);
    if (this.orders.length > 0) return;
    this.keepAlive("unref");
    this.idle = setTimeout(() => this.retire(), IDLE_MS).unref();
  }

  private takeHeader(chunk: Buffer, at: number): number {
    const end = chunk.indexOf(NEWLINE, at);
    this.header += chunk.toString("latin1", at, end < 0 ? undefined : end);
    if (end < 0) return chunk.length;
    const [, oid, type = "", size] = /^([0-9a-f]+) (\w+) (\d+)$/.exec(this.header) ?? [];
    this.header = "";
    const fits = Number(size) <= (this.orders[0]?.maxBytes ?? 0);
    // A newline follows the contents.
    if (oid) this.body = { oid, type, left: Number(size) + 1, chunks: fits ? [] : undefined };
    else this.deliver(undefined);
    return end + 1;
  }

  private takeBody(chunk: Buffer, at: number): number {
    const body = this.body as NonNullable<typeof this.body>;
    const { oid, type, chunks } = body;
    const end = Math.min(at + body.left, chunk.length);
    chunks?.push(chunk.subarray(at, end));
    body.left -= end - at;
    if (body.left > 0) return end;
    this.body = undefined;
    this.deliver(chunks && { oid, type, bytes: Buffer.concat(chunks).subarray(0, -1) });
    return end;
  }
}

const readerOf = (git: Git): Reader => readers.get(git) ?? new Reader(git);

/**
 * Objects by any name that git knows, in the order asked. Undefined for one that is missing or larger than `maxBytes`;
 * such a one streams past and is never held.
 */
export async function readObjects(git: Git, names: readonly string[], maxBytes: number): Promise<Objects> {
  if (names.length === 0) return [];
  return new Promise((done, fail) => readerOf(git).place({ names, maxBytes, objects: [], done, fail }));
}
