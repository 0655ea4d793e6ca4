import type { Change, ChangedFile } from "../../model/change.ts";
import type { Repo, Tree } from "../../model/repo.ts";
import { once, remembered } from "../../once.ts";
import { folderOf } from "../places/words.ts";

const MANIFEST =
  /(^|\/)(package\.json|go\.mod|Cargo\.toml|pyproject\.toml|setup\.py|pom\.xml|build\.gradle(\.kts)?|composer\.json)$|[^/]\.(csproj|gemspec)$/;
const MAX_BYTES = 2 * 1024 * 1024;

/**
 * The files as a merge would leave them, which is the base branch with the change laid over it, and the packages that they
 * make up. The base may have gained users since the branch left it, and this sees them with one search.
 */
export class Layout {
  private readonly repo: Repo;
  private readonly base: string;
  private readonly tree: Tree;
  /** By path, the versions that the change leaves there. */
  private readonly changed = new Map<string, string[]>();
  private readonly settings = new Map<string, Promise<string>>();
  private readonly packages = once(() => new Set(this.paths.filter((path) => MANIFEST.test(path)).map(folderOf)));
  private readonly allPaths = once(() => [
    ...this.tree.paths.filter((path) => !this.changed.has(path)),
    ...this.changedPaths(),
  ]);

  private constructor(repo: Repo, base: string, tree: Tree, { files }: Change) {
    this.repo = repo;
    this.base = base;
    this.tree = tree;
    for (const { previousPath } of files) if (previousPath) this.changed.set(previousPath, []);
    for (const { path, previousPath = path, before, after } of files) {
      // A file that both sides edited will hold some of each, so both versions count.
      const theirs = [...new Set([path, previousPath])]
        .map((place) => tree.get(place)?.oid)
        .filter((oid) => oid !== before?.oid);
      this.changed.set(
        path,
        [...new Set([after?.oid, ...theirs])].filter((oid) => oid !== undefined),
      );
    }
  }

  static async of(repo: Repo, base: string, change: Change): Promise<Layout> {
    return new Layout(repo, base, await repo.tree(base), change);
  }

  get paths(): readonly string[] {
    return this.allPaths();
  }

  /** Whether the base no longer has a file that the change edits. A merge follows it to wherever it went. */
  hasLost({ path, previousPath = path, before, after }: ChangedFile): boolean {
    return before !== undefined && after !== undefined && !this.tree.get(previousPath) && !this.tree.get(path);
  }

  private changedPaths(): string[] {
    return [...this.changed].flatMap(([path, oids]) => (oids.length > 0 ? path : []));
  }

  private versions(path: string): readonly string[] {
    return this.changed.get(path) ?? [this.tree.get(path)?.oid ?? []].flat();
  }

  /** The files that may hold one of these strings: those of the base that do, and all that the change writes. */
  async search(strings: readonly string[], suffixes: readonly string[]): Promise<string[]> {
    const found = await this.repo.search(this.base, strings, suffixes);
    return [...found.filter((path) => !this.changed.has(path)), ...this.changedPaths()];
  }

  /** Undefined for a file that is too large or missing. */
  async read(paths: readonly string[]): Promise<(string | undefined)[]> {
    const versions = paths.map((path) => this.versions(path));
    const blobs = await this.repo.blobs(versions.flat(), MAX_BYTES);
    return versions.map(({ length }) => {
      const own = blobs.splice(0, length);
      const isWhole = length > 0 && own.every((blob) => blob !== undefined);
      return isWhole ? own.map((blob) => Buffer.from(blob).toString()).join("\n") : undefined;
    });
  }

  /** A manifest or configuration file, read once. */
  setting(path: string): Promise<string> {
    return remembered(this.settings, path, async () => (await this.read([path]))[0] ?? "");
  }

  /** The file of this name in the closest folder above `path`. */
  nearest(path: string, name: string): string | undefined {
    return ancestors(path)
      .map((folder) => (folder ? `${folder}/${name}` : name))
      .find((candidate) => this.versions(candidate).length > 0);
  }

  below(folder: string): string[] {
    return this.paths.filter((path) => folder === "" || path.startsWith(`${folder}/`));
  }

  /** The folder of the package that holds this file. Empty for the root's. */
  packageOf(path: string): string {
    return ancestors(path).find((folder) => this.packages().has(folder)) ?? "";
  }
}

/** Closest first, down to the empty root. */
export function ancestors(path: string): string[] {
  const folder = folderOf(path);
  return folder ? [folder, ...ancestors(folder)] : [""];
}
