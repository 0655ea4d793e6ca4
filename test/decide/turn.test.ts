import { describe, test } from "vitest";
import { casesIn, checkScenario } from "../support/scenario.ts";
import { edit, scenarioTests, under } from "./scenarios.ts";

describe("acceptance", () => {
  for (const scenario of casesIn("scenarios/pull-request-responsibility.json"))
    test(scenario.name, () => checkScenario(scenario));
});

const turn = "turn: true\n";
const objection = { review: "ana", state: "changes-requested" };

scenarioTests({
  "reviewers asked in this run are assigned in it": under(`${turn}rules: [{ request: [ana, bo] }]`, {
    expect: { requested: ["ana", "bo"], assignees: ["ana", "bo"] },
  }),
  "someone assigned by hand is taken off": under(turn, {
    pull: { assignees: ["zed"] },
    timeline: [edit(), { request: "ana" }],
    expect: { assignees: ["ana"] },
  }),
  "removing a renewed request brings the objection back": under(turn, {
    timeline: [edit(), objection, { request: "ana" }, { unrequest: "ana" }],
    expect: { assignees: ["cy"] },
  }),
  "a dismissed review gives its author the turn": under(turn, {
    timeline: [edit(), { review: "ana" }, { dismiss: "ana" }],
    expect: { assignees: ["ana"] },
  }),
  "an approver who is asked again has the turn again": under(turn, {
    timeline: [edit(), { review: "ana" }, { request: "ana" }],
    expect: { assignees: ["ana"] },
  }),
  "an owner whose approval has expired must look again": under(`${turn}rules: [{ require: ana }]`, {
    timeline: [edit(), { review: "ana" }, edit("src/a.ts", "x\n")],
    expect: { assignees: ["ana"], requested: [] },
  }),
  "a bot author is never given the turn": under(turn, {
    pull: { author: "renovate[bot]" },
    timeline: [edit(), { request: "bo" }, objection],
    expect: { assignees: ["bo"] },
  }),
  "a closed pull request keeps its assignees": under(turn, {
    pull: { state: "closed", assignees: ["zed"] },
    expect: { assignees: ["zed"] },
  }),
  "no more are assigned than the forge takes": under(turn, {
    timeline: [edit(), ...Array.from({ length: 12 }, (_, index) => ({ request: `p${index}` }))],
    expect: { assignees: { count: 10, from: Array.from({ length: 12 }, (_, index) => `p${index}`) } },
  }),
});
