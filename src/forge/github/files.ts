import { Batch } from "../../batch.ts";
import { treeFiles, treeOf } from "../../git/tree-files.ts";
import { ForgeError } from "../../model/errors.ts";
import type { FileSource, TreeEntry } from "../../model/repo.ts";
import { remembered, untilSuccess } from "../../once.ts";
import type { Api } from "./api.ts";
import { aliased, type Graph, type GraphError, literal } from "./graphql.ts";
import type { Need } from "./refusals.ts";

const NEED: Need = ["read the repository's files", "contents: read"];
const SYMLINK = 0o120000;

interface EntryNode {
  readonly mode: number;
  readonly oid: string;
  readonly type: string;
  readonly object: { readonly text?: string | null; readonly byteSize?: number } | null;
}

/** A commit with the files that `fileFields` asked for. */
export type CommitFiles = { readonly oid: string; readonly tree: { readonly oid: string } } & {
  readonly [alias: `file${number}`]: EntryNode | null;
};

interface Listing {
  readonly sha: string;
  readonly truncated: boolean;
  readonly tree: readonly {
    readonly path: string;
    readonly mode: string;
    readonly type: string;
    readonly sha: string;
  }[];
}

export function fileFields(paths: readonly string[]): string {
  const entry = (path: string): string =>
    `file(path: ${literal(path)}) { mode oid type object { ... on Blob { text byteSize } } }`;
  return `oid ... on Commit { tree { oid } ${aliased("file", paths, entry)} }`;
}

export const isAbsentFile = ({ type, path }: GraphError): boolean =>
  type === "NOT_FOUND" && /^file\d+$/.test(String(path?.at(-1)));

/** The files of commits, without a clone. */
export class Files {
  private readonly api: Api;
  private readonly graph: Graph;
  private readonly commits = new Map<string, { entries: Batch<EntryNode | null>; source: FileSource }>();
  private readonly treeIds = new Map<string, string>();
  private guess?: Promise<Listing | undefined>;

  constructor(api: Api, graph: Graph) {
    this.api = api;
    this.graph = graph;
  }

  /** Starts to list the branch that will probably hold the policy, before its commit is known. */
  expect(branch: string): void {
    this.guess ??= this.listing(branch, true).catch(() => undefined);
  }

  /** Takes in what came along with another answer. */
  learn(commit: CommitFiles, paths: readonly string[]): void {
    this.treeIds.set(commit.oid, commit.tree.oid);
    for (const [index, path] of paths.entries())
      this.at(commit.oid).entries.prime(path, commit[`file${index}`] ?? null);
  }

  of(commit: string): FileSource {
    return this.at(commit).source;
  }

  private at(commit: string): { entries: Batch<EntryNode | null>; source: FileSource } {
    return remembered(this.commits, commit, () => {
      const entries = new Batch(100, (paths) => this.entries(commit, paths));
      const tree = untilSuccess(async () => treeOf(await this.tree(commit)));
      const listed = treeFiles({ tree, blobs: (oids) => Promise.all(oids.map((oid) => this.blob(oid))) }, commit);
      const read = async (path: string): Promise<Uint8Array | undefined> => {
        const entry = await entries.get(path);
        if (entry?.type !== "blob") return undefined;
        return entry.mode === SYMLINK ? listed.read(path) : this.bytes(entry);
      };
      return { entries, source: { ...listed, read } };
    });
  }

  private async entries(commit: string, paths: readonly string[]): Promise<(EntryNode | null)[]> {
    const {
      repository: { object },
    } = await this.graph.ask<{ object: CommitFiles | null }>(
      `object(oid: ${literal(commit)}) { ${fileFields(paths)} }`,
      { need: NEED, tolerate: isAbsentFile },
    );
    if (!object) throw new ForgeError(`The commit ${commit.slice(0, 12)} is not in ${this.api.repository}; run again.`);
    return paths.map((_, index) => object[`file${index}`] ?? null);
  }

  /** GraphQL's text is cut short when long, and recoded when it is not UTF-8. Only the very bytes will do. */
  private async bytes({ oid, object }: EntryNode): Promise<Uint8Array> {
    const bytes = Buffer.from(object?.text ?? "");
    return bytes.length === object?.byteSize && !bytes.includes("\uFFFD") ? bytes : this.blob(oid);
  }

  private async blob(oid: string): Promise<Uint8Array> {
    const { content } = await this.api.rest<{ content: string }>("GET /git/blobs/{oid}", { oid }, NEED);
    return Buffer.from(content, "base64");
  }

  private listing(tree: string, recursive: boolean): Promise<Listing> {
    return this.api.rest<Listing>("GET /git/trees/{tree}", { tree, ...(recursive && { recursive: "1" }) }, NEED);
  }

  private async tree(commit: string): Promise<TreeEntry[]> {
    const guess = await this.guess;
    const right = guess && [commit, this.treeIds.get(commit)].includes(guess.sha);
    return this.walk(commit, "", right ? guess : undefined);
  }

  /** A listing that GitHub cut off is made again folder by folder. */
  private async walk(tree: string, prefix: string, given?: Listing): Promise<TreeEntry[]> {
    const deep = given ?? (await this.listing(tree, true));
    const listing = deep.truncated ? await this.listing(tree, false) : deep;
    if (listing.truncated) throw new ForgeError(`The folder /${prefix} has more files than GitHub will list.`);
    const folders = deep.truncated ? listing.tree.filter(({ type }) => type === "tree") : [];
    const below = await Promise.all(folders.map(({ sha, path }) => this.walk(sha, `${prefix}${path}/`)));
    const files = listing.tree.filter(({ type }) => type !== "tree");
    return files.map(({ path, mode, sha }) => ({ path: prefix + path, mode, oid: sha })).concat(...below);
  }
}
