import type { Environment } from "../environment.ts";
import { InputError } from "../model/errors.ts";
import type { Address } from "./address.ts";
import type { Forge } from "./forge.ts";
import { findToken } from "./token.ts";

/** What a forge client is started with. */
export interface Connection {
  readonly address: Address;
  readonly token: string;
  /** For the CI job's own id, and `USHER_TIMEOUT`: the seconds to wait for one answer. */
  readonly env: Environment;
}

export async function connect(address: Address, given: string | undefined, env: Environment): Promise<Forge> {
  if (!URL.canParse(address.apiUrl)) throw new InputError(`The forge's API address, ${address.apiUrl}, is not a URL.`);
  const connection = { address, token: await findToken(address, given, env), env };
  if (address.kind === "gitlab") return (await import("./gitlab/index.ts")).connectGitLab(connection);
  return (await import("./github/index.ts")).connectGitHub(connection);
}
