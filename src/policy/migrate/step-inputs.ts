import { isOn } from "../../environment.ts";
import { formatOrigin } from "../../model/finding.ts";
import { type ToolInputs, VARIABLES } from "../tools/inputs.ts";
import type { WorkflowStep } from "./workflows.ts";

/** One set of inputs from all steps. Those that are `given` win. */
export function mergeInputs(
  steps: readonly WorkflowStep[],
  given: ToolInputs,
): { inputs: ToolInputs; remarks: string[] } {
  const found: { -readonly [Key in keyof ToolInputs]: string } = {};
  const remarks: string[] = [];
  for (const { origin, inputs, unresolved } of steps) {
    const where = formatOrigin(origin);
    for (const key of Object.keys(VARIABLES) as (keyof ToolInputs)[]) {
      const [earlier, value] = [found[key], inputs[key]];
      if (value === undefined || value === earlier) continue;
      if (earlier === undefined) found[key] = value;
      // That action is usually run twice: on events for some of its parts, and on a schedule for the others.
      else if (key === "actions") found[key] = `${earlier},${value}`;
      else if (key === "issueAssignOn") found[key] = "both";
      else
        remarks.push(
          `${where}: an earlier step sets ${VARIABLES[key]} differently, and only that one is carried over.`,
        );
    }
    for (const name of unresolved) {
      if (given.reviewers !== undefined && /reviewers$/i.test(name)) continue;
      remarks.push(
        `${where}: ${name} is known only when the workflow runs, so it is not carried over; keep passing it to usher.`,
      );
    }
  }
  const { useLocal, ...inputs } = { ...found, ...given };
  if (isOn(useLocal))
    remarks.push(
      "use_local is dropped: the rules were taken from the repository, and usher.yml is read from the base branch.",
    );
  if (inputs.reviewers)
    remarks.push("The file now holds the names from --reviewers. If those are a secret, do not commit it.");
  return { inputs, remarks };
}
