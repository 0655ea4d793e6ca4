import { firstFile, type Reader } from "../../reader.ts";
import { inRepository } from "../common.ts";
import type { ToolInputs } from "../inputs.ts";

export const PULLS_ONLY_FILE = ".github/auto_assign_pr.yml";

/** The file of the action and the app, and that of the issue action. */
function placesOf({ autoAssignConfig, issueAssignConfig }: ToolInputs): { main: string[]; issue: string[] } {
  const issue = inRepository(issueAssignConfig ?? ".github/auto_assign_issue.yml");
  const main = autoAssignConfig
    ? [inRepository(autoAssignConfig)]
    : [PULLS_ONLY_FILE, ".github/auto_assign.yml"].filter((place) => place !== issue);
  return { main, issue: issueAssignConfig || !main.includes(issue) ? [issue] : [] };
}

export const autoAssignReader: Reader = {
  paths: (_, inputs) => Object.values(placesOf(inputs)).flat(),
  async read(context) {
    const { files, inputs } = context;
    const places = placesOf(inputs);
    const [main, issue] = await Promise.all([firstFile(files, places.main), firstFile(files, places.issue)]);
    if (!(main ?? issue ?? inputs.autoAssignConfig ?? inputs.issueAssignConfig ?? inputs.issueAssignKeys))
      return undefined;
    return (await import("./compile.ts")).compileAutoAssign(main, issue, context);
  },
};
