import { describe, test } from "vitest";
import { casesIn, checkScenario } from "./support/scenario.ts";

describe.each(["pull-request-responsibility"])("%s", (file) => {
  for (const scenario of casesIn(`scenarios/${file}.json`)) test(scenario.name, () => checkScenario(scenario));
});
