import fc from "fast-check";
import { CLEAN_ENV } from "./environment.ts";

for (const name of Object.keys(process.env)) {
  if (!/^(VITEST|NODE_|TINYPOOL|CHROME_PATH$)/.test(name)) delete process.env[name];
}
Object.assign(process.env, CLEAN_ENV);

fc.configureGlobal({ seed: 20261220 });
