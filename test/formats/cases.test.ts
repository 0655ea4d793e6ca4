import { describe, test } from "vitest";
import { casesIn, checkScenario } from "../support/scenario.ts";

describe.each(["auto-request-review", "auto-assign", "modules", "reviewer-config"])("%s", (tool) => {
  for (const scenario of casesIn(`scenarios/${tool}.json`)) test(scenario.name, () => checkScenario(scenario));
});
