import { test } from "vitest";
import { checkScenario } from "../support/scenario.ts";

export const edit = (path = "src/a.ts", text = "export const a = 2;\n") => ({ push: { [path]: text } });

/** A scenario by `cy` under this policy. With no timeline of its own it edits src/a.ts. */
export function under(policy: string, { files = {}, timeline = [edit()], pull = {}, ...rest }: any = {}) {
  return {
    files: { ".github/usher.yml": policy, "src/a.ts": "export const a = 1;\n", ...files },
    pull: { author: "cy", timeline, ...pull },
    ...rest,
  };
}

export function scenarioTests(cases: Record<string, object>) {
  for (const [name, scenario] of Object.entries(cases)) test(name, () => checkScenario(scenario));
}
