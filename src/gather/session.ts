import type { Environment } from "../environment.ts";
import type { Knowledge } from "../expertise/index.ts";
import { PARTS, type Part } from "../model/actions.ts";
import type { Policy } from "../model/policy.ts";
import { inputsFromEnvironment, type ToolInputs } from "../policy/tools/inputs.ts";

export interface Settings {
  readonly env: Environment;
  /** Added to those that the environment gives. */
  readonly inputs?: ToolInputs;
  /** Assess risk and rank people even where the policy has no use for it. */
  readonly explain?: boolean;
  readonly force?: boolean;
  readonly quiet?: boolean;
  readonly only?: readonly Part[];
}

/** What one run shares between its pull requests: the settings, and all that depends only on the base commit. */
export interface Session extends Required<Omit<Settings, "only">> {
  readonly parts: ReadonlySet<Part>;
  readonly policies: Map<string, Promise<Policy>>;
  readonly knowledge: Map<string, Promise<Knowledge>>;
}

export function startSession({
  env,
  inputs,
  explain = false,
  force = false,
  quiet = false,
  only = PARTS,
}: Settings): Session {
  const allInputs = { ...inputsFromEnvironment(env), ...inputs };
  return {
    env,
    inputs: allInputs,
    explain,
    force,
    quiet,
    parts: new Set(only),
    policies: new Map(),
    knowledge: new Map(),
  };
}
