import { test } from "vitest";
import { casesIn, checkScenario } from "../support/scenario.ts";

for (const scenario of casesIn("scenarios/risk.json"))
  test(scenario.name, async () => void (await checkScenario(scenario)));
