import { readFile } from "node:fs/promises";
import { resolve } from "node:path";
import { ConfigError, InputError } from "../../model/errors.ts";
import type { Finding, Origin } from "../../model/finding.ts";
import { type DataFile, readDataFile } from "../../policy/document.ts";
import { validate } from "../../policy/validate.ts";
import { type Scenario, scenarioSchema } from "./schema.ts";

const MAX_BYTES = 32_000_000;

export interface ReadScenario {
  readonly scenario: Scenario;
  readonly origin: Origin;
  /** Keys that this release does not know. */
  readonly warnings: readonly Finding[];
}

/** Checks one scenario or a list of them. `strict` makes an unknown key an error, as a test must not pass by a typo. */
export function parseScenarios(data: Pick<DataFile, "value" | "at">, strict: boolean): ReadScenario[] {
  const many = Array.isArray(data.value);
  const items: unknown[] = Array.isArray(data.value) ? data.value : [data.value];
  const results = items.map((item, index) => {
    const findings: Finding[] = [];
    const at: DataFile["at"] = (path) => data.at(many ? [index, ...path] : path);
    const value = strict || typeof item !== "object" ? item : { ...item, expect: undefined };
    const scenario = validate(
      scenarioSchema,
      { value, at },
      { unknownKeys: strict ? "fatal" : "warning", report: (found) => findings.push(found) },
    );
    return { scenario, origin: at([]), findings };
  });
  const fatal = results.flatMap(({ findings }) => findings.filter(({ severity }) => severity === "fatal"));
  if (fatal.length > 0) throw new ConfigError(fatal);
  return results.flatMap(({ scenario, origin, findings }) =>
    scenario ? [{ scenario, origin, warnings: findings }] : [],
  );
}

export async function readScenarios(file: string, cwd: string, strict: boolean): Promise<ReadScenario[]> {
  const bytes = await readFile(resolve(cwd, file)).catch((cause: NodeJS.ErrnoException) => {
    throw new InputError(
      `Cannot read the scenario ${file}: ${cause.code === "ENOENT" ? "there is no such file" : cause.code}.`,
      { cause },
    );
  });
  const findings: Finding[] = [];
  const data = readDataFile(bytes, { file, maxBytes: MAX_BYTES, report: (finding) => findings.push(finding) });
  if (!data) throw new ConfigError(findings);
  return parseScenarios(data, strict);
}
