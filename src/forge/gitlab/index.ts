import { InputError } from "../../model/errors.ts";
import type { Connection } from "../connect.ts";
import type { Forge } from "../forge.ts";

export function connectGitLab({ address }: Connection): Forge {
  throw new InputError(`This build has no client for ${address.serverUrl}; use \`usher plan\` in a clone.`);
}
