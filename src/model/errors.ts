import { type Finding, formatFinding } from "./finding.ts";

/** A failure with a known cause. The entry point prints its message, with no stack, and exits with its code. */
export class UsherError extends Error {
  override readonly name: string = "UsherError";
  readonly exitCode: 2 | 3;

  constructor(message: string, exitCode: 2 | 3, options?: ErrorOptions) {
    super(message, options);
    this.exitCode = exitCode;
  }
}

/** A wrong argument, revision, token or scenario. */
export class InputError extends UsherError {
  override readonly name = "InputError";

  constructor(message: string, options?: ErrorOptions) {
    super(message, 2, options);
  }
}

/** Everything that is wrong with the configuration, at once. */
export class ConfigError extends UsherError {
  override readonly name = "ConfigError";
  readonly findings: readonly Finding[];

  constructor(findings: readonly Finding[]) {
    super(findings.map(formatFinding).join("\n"), 2);
    this.findings = findings;
  }
}

export class GitError extends UsherError {
  override readonly name = "GitError";

  constructor(message: string, options?: ErrorOptions) {
    super(message, 3, options);
  }
}

/** Never carries the failed request, which holds the token. */
export class ForgeError extends UsherError {
  override readonly name = "ForgeError";
  /** The HTTP status, if an answer came. */
  readonly status: number | undefined;

  constructor(message: string, status?: number) {
    super(message, 3);
    this.status = status;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
