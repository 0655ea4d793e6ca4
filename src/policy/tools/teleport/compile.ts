import type { ReadContext } from "../../reader.ts";
import type { ToolPart } from "../common.ts";
import { Field } from "../field.ts";
import { openJson } from "../open-file.ts";
import { authorMapRules, WILDCARDS } from "./author-map.ts";
import { checkRules } from "./check-rules.ts";
import { requestRules } from "./request-rules.ts";
import { readRoster } from "./roster.ts";

const TELEPORT_SOURCE = "--reviewers";

function open(written: string, { report }: ReadContext): Field | undefined {
  const packed = /^[\w+/=\s-]*$/.test(written);
  const bytes = Buffer.from(written, packed ? "base64" : "utf8");
  if (!packed || bytes.includes("{")) return openJson(bytes, TELEPORT_SOURCE, report);
  // Running without the rules would turn the gate green.
  const field = Field.given(undefined, TELEPORT_SOURCE, report);
  return written.trim()
    ? field.say("fatal", "this is neither a JSON object nor one in base64")
    : field.say("fatal", "this is empty", "a workflow that a fork starts on pull_request gets no secrets");
}

export function compileTeleport(written: string, context: ReadContext): ToolPart | undefined {
  const root = open(written, context);
  if (!root) return undefined;
  const repository = context.repository.slice(context.repository.lastIndexOf("/") + 1).toLowerCase();
  const part = { kind: "tool", sources: [TELEPORT_SOURCE] } as const;
  const ruleset = { name: "Teleport's bot", on: ["pull"], skip: [] } as const;

  if (WILDCARDS.some((key) => root.at(key).value !== undefined)) {
    return { ...part, rulesets: [{ ...ruleset, rules: authorMapRules(root, repository) }] };
  }
  if (!["coreReviewers", "cloudReviewers", "repoReviewers"].some((key) => root.at(key).isMap)) {
    return root.say("fatal", 'expected a map of authors with the key "*", or one with "coreReviewers" and "admins"');
  }
  const roster = readRoster(root, repository);
  return {
    ...part,
    rulesets: [{ ...ruleset, rules: [...checkRules(roster), ...requestRules(roster)] }],
    groups: new Map([
      ["admins", roster.admins],
      ["insiders", roster.insiders],
      ["code-reviewers", roster.code.map(({ name }) => name)],
      ["owners", roster.code.flatMap(({ name, owner }) => (owner ? name : []))],
      ["docs-reviewers", roster.docs],
    ]),
    gate: { unrequestAt: 2 },
  };
}
