import { includesName, keyOf, type Name } from "../../../model/names.ts";
import type { PersonSettings } from "../../../model/policy.ts";
import type { Draw, Rule, Strategy } from "../../../model/rules.ts";
import type { PolicyPart, ReadContext } from "../../reader.ts";
import { missingFile, type ToolPart } from "../common.ts";
import { Field } from "../field.ts";
import { VARIABLES } from "../inputs.ts";
import { type Found, openFile } from "../open-file.ts";

const NAME = "reviewer-config";
const DEFAULT_LOAD_LIMIT = 3;

function readRoster(list: Field): { logins: Name[]; people: Map<string, PersonSettings> } {
  const logins: Name[] = [];
  const people = new Map<string, PersonSettings>();
  for (const entry of list.items()) {
    const keys = entry.isMap ? entry.keys("login", "expertise", "unavailable_until") : undefined;
    const field = keys?.login ?? entry;
    const [login, ...more] = field.names();
    if (field.empty || more.length > 0) entry.say("fatal", "each reviewer needs one login");
    if (login === undefined) continue;
    if (people.has(keyOf(login))) {
      entry.say("warning", `${login} is listed twice; the first entry counts`);
      continue;
    }
    const words = (keys?.expertise.texts() ?? []).flatMap((text) => text.split(",").map((word) => word.trim()));
    const expertise = words.filter(Boolean);
    const awayUntil = keys?.unavailable_until.day();
    logins.push(login);
    people.set(keyOf(login), { ...(expertise.length > 0 && { expertise }), ...(awayUntil && { awayUntil }) });
  }
  return { logins, people };
}

function strategyOf(field: Field): Strategy {
  const written = field.choice("hybrid", "expertise-first", "round-robin", "least-loaded") ?? "hybrid";
  if (written !== "round-robin") return written;
  field.say("note", "in this file round-robin means least-loaded, as in the tutorial; usher.yml has a true rotation");
  return "least-loaded";
}

export function compileRoster(place: string, found: Found | undefined, context: ReadContext): ToolPart | undefined {
  const { inputs, report } = context;
  const limit = Field.given(inputs.maxReviewLoad, VARIABLES.maxReviewLoad, report).count();
  if (!found) {
    // The variable alone is a setting of usher's own picks, and leaves its defaults as they are.
    const rest: PolicyPart = inputs.reviewerConfig
      ? missingFile(NAME, place, context)
      : { kind: "forge", sources: [], rulesets: [] };
    return { ...rest, reviewers: limit === undefined ? {} : { maxLoad: limit } };
  }
  const root = openFile(found, report);
  if (!root) return undefined;

  const keys = Array.isArray(root.value) ? undefined : root.keys("reviewers", "strategy", "exclude");
  const list = keys?.reviewers ?? root;
  const { logins, people } = readRoster(list);
  const exclude = keys?.exclude.names() ?? [];
  const strategy = keys ? strategyOf(keys.strategy) : "hybrid";
  const draw: Draw = {
    from: logins.filter((login) => !includesName(exclude, login)),
    strategy,
    access: "read",
    onlyExperts: strategy === "expertise-first" || undefined,
  };
  const rules: Rule[] = [
    { origin: list.origin, name: "the roster", request: { ...draw, upTo: 1 } },
    { origin: list.origin, name: "a large change", when: { size: "large" }, request: { ...draw, upTo: 2 } },
  ];

  if (draw.from.length === 0) list.say("warning", "the roster holds nobody to ask");
  root.say("note", "those who have reviewed count, and a request made by CODEOWNERS does not stop the roster");
  return {
    kind: "tool",
    sources: [found.file],
    rulesets: [
      {
        name: NAME,
        on: ["pull"],
        skip: [{ when: { requested: "person" }, reason: "someone is already asked to review" }],
        rules,
      },
    ],
    people,
    groups: new Map([["roster", draw.from]]),
    reviewers: { maxLoad: limit ?? DEFAULT_LOAD_LIMIT, ask: "all" },
    comment: { split: true },
  };
}
