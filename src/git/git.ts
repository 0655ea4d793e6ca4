import { type ChildProcess, spawn } from "node:child_process";
import { join, resolve } from "node:path";
import { GitError, InputError } from "../model/errors.ts";

export interface RunOptions {
  readonly input?: string | Uint8Array;
  readonly env?: Readonly<Record<string, string>>;
  /** Exit codes that are an answer and no failure. */
  readonly accept?: readonly number[];
  /** Takes the output as it comes, in place of collecting it. */
  readonly onData?: (chunk: Buffer) => void;
}

export interface GitResult {
  readonly code: number;
  readonly stdout: Buffer;
}

// Inherited from a hook or a wrapper, these would point git at another repository or change what paths mean.
const REDIRECTING = /^GIT_(DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|NAMESPACE|ATTR_SOURCE|EXTERNAL_DIFF|\w+_PATHSPECS)$/;

const PARTIAL_CLONE = "; this is a partial clone that could not fetch what it lacks, so run usher in a full one.";

function ownEnvironment(): NodeJS.ProcessEnv {
  const inherited = Object.entries(process.env).filter(([name]) => !REDIRECTING.test(name));
  return { ...Object.fromEntries(inherited), LC_ALL: "C", GIT_TERMINAL_PROMPT: "0", GIT_NO_REPLACE_OBJECTS: "1" };
}

export interface Running {
  readonly child: ChildProcess;
  readonly result: Promise<GitResult>;
}

/** The only place that starts git. There is no shell, so arguments are never interpreted. */
function start(cwd: string, args: readonly string[], env: NodeJS.ProcessEnv, options: RunOptions): Running {
  const stdin = options.input === undefined ? "ignore" : "pipe";
  const child = spawn("git", args, { cwd, env: { ...env, ...options.env }, stdio: [stdin], windowsHide: true });
  // git may exit before it has read everything; its exit code tells.
  child.stdin?.on("error", () => {});
  const result = new Promise<GitResult>((done, fail) => {
    const out: Buffer[] = [];
    const err: Buffer[] = [];
    child.stdout?.on("data", options.onData ?? ((chunk: Buffer) => out.push(chunk)));
    child.stderr?.on("data", (chunk: Buffer) => err.push(chunk));
    child.on("error", (cause) => fail(new GitError(`Cannot run git in ${cwd}: is it installed?`, { cause })));
    child.on("close", (code) => {
      if (code === 0 || (code !== null && options.accept?.includes(code))) {
        return done({ code, stdout: Buffer.concat(out) });
      }
      const said = Buffer.concat(err).toString().trim().split("\n");
      const cause = said.find((line) => /^(fatal|error):/.test(line)) ?? said.at(-1);
      const command = args.find((arg) => /^[a-z][a-z-]+$/.test(arg));
      const why = cause?.replace(/^(fatal|error): /, "") || `exit code ${code}`;
      const hint = said.some((line) => line.includes("promisor remote")) ? PARTIAL_CLONE : "";
      fail(new GitError(`git ${command} failed: ${why}${hint}`));
    });
  });
  return { child, result };
}

function finish({ child, result }: Running, { input }: RunOptions): Promise<GitResult> {
  child.stdin?.end(input);
  return result;
}

/** Runs git in a folder, where it sees the work tree. */
export async function spawnGit(cwd: string, args: readonly string[], options: RunOptions = {}): Promise<GitResult> {
  return finish(start(cwd, args, ownEnvironment(), options), options);
}

/** A repository's objects and refs, out of reach of its work tree. */
export class Git {
  readonly gitDir: string;
  /** The folder it was opened from. */
  readonly cwd: string;
  readonly shallow: boolean;
  private readonly env: NodeJS.ProcessEnv;

  private constructor(gitDir: string, cwd: string, shallow: boolean) {
    this.gitDir = gitDir;
    this.cwd = cwd;
    this.shallow = shallow;
    // The checkout may be the pull request's. With no work tree and no index, its .gitattributes and .mailmap are unseen.
    const blind = { GIT_DIR: gitDir, GIT_WORK_TREE: gitDir, GIT_INDEX_FILE: join(gitDir, "usher-no-index") };
    this.env = { ...ownEnvironment(), ...blind };
  }

  /** The repository that holds this folder, if one does. */
  static async find(cwd: string): Promise<Git | undefined> {
    const args = ["rev-parse", "--absolute-git-dir", "--is-shallow-repository"];
    const { code, stdout } = await spawnGit(cwd, args, { accept: [128] });
    const [gitDir, shallow] = stdout.toString().split("\n");
    return code === 0 && gitDir ? new Git(gitDir, resolve(cwd), shallow === "true") : undefined;
  }

  static async open(cwd: string): Promise<Git> {
    const git = await Git.find(cwd);
    if (!git) throw new InputError(`${resolve(cwd)} is not in a git clone that git will open; run usher inside one.`);
    return git;
  }

  async run(args: readonly string[], options: RunOptions = {}): Promise<GitResult> {
    return finish(start(this.gitDir, args, this.env, options), options);
  }

  /** Starts a command that answers line after line, and leaves its input open. */
  converse(args: readonly string[], onData: RunOptions["onData"]): Running {
    return start(this.gitDir, args, this.env, { input: "", onData });
  }

  async text(args: readonly string[], options?: RunOptions): Promise<string> {
    return (await this.run(args, options)).stdout.toString();
  }

  /** The commit that a revision names, if it names one. */
  async resolve(revision: string): Promise<string | undefined> {
    const args = ["rev-parse", "--verify", "--quiet", "--end-of-options", `${revision}^{commit}`];
    const id = (await this.text(args, { accept: [1, 128] })).trim();
    return /^[0-9a-f]{40,64}$/.test(id) ? id : undefined;
  }
}
