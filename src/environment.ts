import { homedir } from "node:os";
import { join } from "node:path";

/** Environment variables. Only the entry points read the process's own; everything else is handed them. */
export type Environment = Readonly<Record<string, string | undefined>>;

/** A switch such as `DRY_RUN`: any value is on, but for the usual ways of saying no. */
export function isOn(value: string | undefined): boolean {
  return value !== undefined && !/^(|0|false|no|off)$/i.test(value.trim());
}

/** Outside every work tree. It can be deleted at any time. */
export function cacheFolder(env: Environment): string {
  return env.USHER_CACHE_DIR || join(env.XDG_CACHE_HOME || join(env.HOME || homedir(), ".cache"), "usher");
}
