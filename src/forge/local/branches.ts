import { type Git, spawnGit } from "../../git/git.ts";
import { type GitObject, readObjects } from "../../git/objects.ts";
import { InputError } from "../../model/errors.ts";

function unknownRevision(git: Git, revision: string): never {
  const cause = git.shallow ? " in this shallow clone; run `git fetch --unshallow`" : " in this clone";
  throw new InputError(
    revision === "HEAD" ? "This clone has no commit yet." : `There is no commit or branch "${revision}"${cause}.`,
  );
}

export async function resolveRevision(git: Git, revision: string): Promise<string> {
  return (await git.resolve(revision)) ?? unknownRevision(git, revision);
}

/** Both commits with one process. */
export async function readRevisions(git: Git, base: string, head: string): Promise<[GitObject, GitObject]> {
  // git dies on some revisions, such as a branch's upstream where it has none, and so does not say which it was.
  const [first, second] = await readObjects(
    git,
    [`${base}^{commit}`, `${head}^{commit}`],
    Number.POSITIVE_INFINITY,
  ).catch(async (error: unknown) => {
    await Promise.all([base, head].map((revision) => resolveRevision(git, revision)));
    throw error;
  });
  return [first ?? unknownRevision(git, base), second ?? unknownRevision(git, head)];
}

/** The branch that pull requests go to: what a remote calls its HEAD, or else one of the usual names. */
export async function defaultBranch(git: Git): Promise<string> {
  const usual = ["main", "master", "trunk", "develop", "dev"];
  const remote = ["upstream", "origin"].flatMap((name) =>
    ["HEAD", ...usual].map((branch) => `refs/remotes/${name}/${branch}`),
  );
  const wanted = [...remote, ...usual.map((branch) => `refs/heads/${branch}`)];
  const lines = (await git.text(["for-each-ref", "--format=%(refname) %(symref)", ...wanted])).split("\n");
  const found = new Map(lines.map((line) => line.split(" ") as [string, string]));
  const remoteRef = remote.find((name) => found.has(name));
  // A bare clone keeps its origin's default branch as HEAD.
  const isBare =
    !remoteRef && (await spawnGit(git.cwd, ["rev-parse", "--is-bare-repository"])).stdout.toString().trim() === "true";
  if (isBare && (await git.resolve("HEAD"))) return currentBranch(git);
  const ref = wanted.find((name) => found.has(name));
  if (ref) return (found.get(ref) || ref).replace(/^refs\/(remotes|heads)\//, "");
  await resolveRevision(git, "HEAD");
  throw new InputError("Cannot tell which is the default branch; name it with --base.");
}

export async function currentBranch(git: Git): Promise<string> {
  return (await git.text(["symbolic-ref", "--quiet", "--short", "HEAD"], { accept: [1] })).trim() || "HEAD";
}
