import type { ForgeKind } from "../model/facts.ts";
import type { Finding } from "../model/finding.ts";
import type { PersonSettings, Policy } from "../model/policy.ts";
import type { FileSource } from "../model/repo.ts";
import type { Ruleset } from "../model/rules.ts";
import type { ToolInputs } from "./tools/inputs.ts";

export interface ReadContext {
  readonly files: FileSource;
  readonly forge: ForgeKind;
  /** `owner/name`. */
  readonly repository: string;
  readonly inputs: ToolInputs;
  report(finding: Finding): void;
}

export type SettingsKey = "reviewers" | "gate" | "risk" | "comment" | "labels" | "backport";

/** What one format has to say. Only what its files state, or what its tool always does; no defaults of ours. */
export type PolicyPart = {
  /**
   * `forge` files are always read. A `tool`'s file, with no file of our `own`, gives that tool's behaviour and nothing
   * more: no reviewers from history, no summary comment.
   */
  readonly kind: "forge" | "tool" | "own";
  readonly sources: readonly string[];
  readonly rulesets: readonly Ruleset[];
  readonly people?: ReadonlyMap<string, PersonSettings>;
} & { readonly [Key in SettingsKey]?: Partial<Policy[Key]> } & Partial<Pick<Policy, "turn" | "approve" | "merge">>;

/** One format. Parsers are imported inside `read`, once there is a file, so that an absent format costs nothing. */
export interface Reader {
  /** The fixed paths that it looks at, so that they can be fetched together. */
  paths(forge: ForgeKind, inputs: ToolInputs): readonly string[];
  /** Names of files that it reads in any folder. */
  readonly anywhere?: readonly string[];
  read(context: ReadContext): Promise<PolicyPart | undefined>;
}

/** The first of these files that exists. */
export async function firstFile(
  files: FileSource,
  paths: readonly string[],
): Promise<{ file: string; bytes: Uint8Array } | undefined> {
  const found = await Promise.all(paths.map(async (file) => ({ file, bytes: await files.read(file) })));
  for (const { file, bytes } of found) if (bytes) return { file, bytes };
  return undefined;
}
