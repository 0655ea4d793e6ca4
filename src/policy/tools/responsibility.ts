import { STAND_IN } from "../../model/names.ts";
import type { Draw, Rule } from "../../model/rules.ts";
import { FEATURE_DEFAULTS } from "../defaults.ts";
import type { ReadContext, Reader } from "../reader.ts";
import { ownerOf } from "./common.ts";
import { Field } from "./field.ts";
import { VARIABLES } from "./inputs.ts";

const NAME = "pull-request-responsibility";
const PARTS = ["request", "assign", "copy-labels-linked", "merge"] as const;

/** One of the forge's suggestions, then the team, then the other suggestions, until there are enough. */
function requestRules(context: ReadContext): Rule[] {
  const { inputs, report } = context;
  const slug = Field.given(inputs.requestTeam, `reviewers (${VARIABLES.requestTeam})`, report);
  const number = Field.given(inputs.numToRequest, `num_to_request (${VARIABLES.numToRequest})`, report);
  const teams = slug.names((written) => written.replace(/^(.*\/|@)?/, `${ownerOf(context)}/`));
  const upTo = number.count();
  if (slug.empty) slug.say("fatal", "the request action needs a team to pick from", "give its slug");
  if (number.empty || upTo === 0) number.say("warning", "this is 0, so the request action asks nobody");
  const draw = (name: string, terms: Draw): Rule => ({
    origin: slug.origin,
    name,
    request: { ...terms, upTo: upTo ?? 0, strategy: "random", access: "read" },
  });
  return [
    draw("one of the forge's suggestions", { from: [STAND_IN.suggested], count: 1 }),
    draw("the team", { from: teams, teams: "members" }),
    draw("the forge's other suggestions", { from: [STAND_IN.suggested] }),
  ];
}

/** This action has no file: all of it comes from its inputs. */
export const responsibilityReader: Reader = {
  paths: () => [],
  async read(context) {
    const { inputs, report } = context;
    if (!(inputs.actions ?? inputs.requestTeam ?? inputs.numToRequest)) return undefined;
    const source = `actions (${VARIABLES.actions})`;
    const field = Field.given((inputs.actions ?? "assign").split(/[\s,]+/), source, report);
    const parts = new Set(field.items().map((item) => item.choice(...PARTS)));
    if (!parts.has("request") && (inputs.requestTeam ?? inputs.numToRequest)) {
      field.say("warning", "request is not among these, so reviewers and num_to_request have no effect");
    }
    if (parts.has("assign")) field.say("note", "usher moves the turn on every run, not only on a schedule");
    if (parts.has("merge"))
      field.say("note", "usher merges only an approved commit whose gate is met, and never one on hold");
    return {
      kind: "tool",
      sources: [source],
      rulesets: [{ name: NAME, on: ["pull"], skip: [], rules: parts.has("request") ? requestRules(context) : [] }],
      ...(parts.has("assign") && { turn: true }),
      ...(parts.has("copy-labels-linked") && { labels: { fromIssues: FEATURE_DEFAULTS.fromIssues } }),
      ...(parts.has("merge") && { merge: { ...FEATURE_DEFAULTS.merge, method: "rebase" } }),
    };
  },
};
