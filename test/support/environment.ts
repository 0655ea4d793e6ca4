import { mkdtempSync, realpathSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export function scratchFolder(): string {
  return realpathSync(mkdtempSync(join(tmpdir(), "usher-")));
}

const home = scratchFolder();

/** No real token, login or git configuration, and the default hosts point at a closed port on loopback. */
export const CLEAN_ENV: Record<string, string> = {
  PATH: process.env.PATH ?? "",
  HOME: home,
  TMPDIR: tmpdir(),
  GIT_CONFIG_NOSYSTEM: "1",
  GIT_CONFIG_GLOBAL: "/dev/null",
  GIT_CEILING_DIRECTORIES: realpathSync(tmpdir()),
  GH_HOST: "http://127.0.0.1:9",
  GITLAB_HOST: "http://127.0.0.1:9",
  ANTHROPIC_BASE_URL: "http://127.0.0.1:9",
};
