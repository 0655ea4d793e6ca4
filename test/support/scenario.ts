import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { parseScenarios } from "../../src/forge/scenario/read.ts";
import { decide, gather } from "../../src/index.ts";
import { differences } from "../../src/run/expectation.ts";
import { CLEAN_ENV } from "./environment.ts";

export function casesIn(file: string): any[] {
  return JSON.parse(readFileSync(new URL(`../cases/${file}`, import.meta.url), "utf8"));
}

export async function planFor(scenario: object, options: Parameters<typeof gather>[0] = {}) {
  return decide(await gather({ scenario, env: CLEAN_ENV, ...options }));
}

/** Plans a scenario and holds it to its `expect`. */
export async function checkScenario(written: object) {
  const { scenario } = parseScenarios({ value: written, at: () => ({ file: "case" }) }, true)[0]!;
  expect(Object.keys(scenario.expect ?? {})).not.toEqual([]);
  const plan = await planFor(written);
  expect(differences(scenario, plan)).toEqual([]);
  return plan;
}
