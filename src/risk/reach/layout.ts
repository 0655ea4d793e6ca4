import type { Repo, TreeEntry } from "../../model/repo.ts";
import { remembered } from "../../once.ts";
import { folderOf, nameOf } from "../places/words.ts";

const MANIFEST =
  /^(package\.json|go\.mod|Cargo\.toml|pyproject\.toml|setup\.py|pom\.xml|build\.gradle(\.kts)?|composer\.json|.+\.(csproj|gemspec))$/;
const MAX_BYTES = 2 * 1024 * 1024;

/** The files of one commit, and the packages that they make up. */
export class Layout {
  private readonly repo: Repo;
  private readonly oids: ReadonlyMap<string, string>;
  private readonly packages: ReadonlySet<string>;
  private readonly settings = new Map<string, Promise<string>>();
  readonly paths: readonly string[];

  constructor(repo: Repo, tree: readonly TreeEntry[]) {
    this.repo = repo;
    this.oids = new Map(tree.map(({ path, oid }) => [path, oid]));
    this.paths = [...this.oids.keys()];
    this.packages = new Set(this.paths.filter((path) => MANIFEST.test(nameOf(path))).map(folderOf));
  }

  /** Undefined for a file that is too large or missing. */
  async read(paths: readonly string[]): Promise<(string | undefined)[]> {
    const oids = paths.map((path) => this.oids.get(path) ?? "0".repeat(40));
    return (await this.repo.blobs(oids, MAX_BYTES)).map((blob) => blob && Buffer.from(blob).toString());
  }

  /** A manifest or configuration file, read once. */
  setting(path: string): Promise<string> {
    return remembered(this.settings, path, async () => (await this.read([path]))[0] ?? "");
  }

  /** The file of this name in the closest folder above `path`. */
  nearest(path: string, name: string): string | undefined {
    return ancestors(path)
      .map((folder) => (folder ? `${folder}/${name}` : name))
      .find((candidate) => this.oids.has(candidate));
  }

  below(folder: string): string[] {
    return this.paths.filter((path) => folder === "" || path.startsWith(`${folder}/`));
  }

  /** The folder of the package that holds this file. Empty for the root's. */
  packageOf(path: string): string {
    return ancestors(path).find((folder) => this.packages.has(folder)) ?? "";
  }
}

/** Closest first, down to the empty root. */
export function ancestors(path: string): string[] {
  const folder = folderOf(path);
  return folder ? [folder, ...ancestors(folder)] : [""];
}
