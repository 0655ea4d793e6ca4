import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { once } from "../../src/once.ts";
import { scratchFolder } from "../support/environment.ts";

// GitHub's parser imports JSON in a way that Node 20 refuses, so it is bundled first.
const parser = once(() => {
  const outfile = join(scratchFolder(), "parser.cjs");
  const contents = `export * from "@actions/workflow-parser"; export { parseAction } from "@actions/workflow-parser/actions/action-parser";`;
  buildSync({
    stdin: { contents, resolveDir: process.cwd() },
    bundle: true,
    platform: "node",
    outfile,
    logLevel: "error",
  });
  return process.getBuiltinModule("module").createRequire(pathToFileURL(outfile))(outfile);
});

/** What GitHub's own parser finds wrong with a workflow or an action.yml. */
export async function githubErrors(name: string, content: string): Promise<string[]> {
  const { parseAction, parseWorkflow, convertWorkflowTemplate, NoOperationTraceWriter } = parser();
  const isAction = name === "action.yml";
  const { context, value } = (isAction ? parseAction : parseWorkflow)({ name, content }, new NoOperationTraceWriter());
  if (value && !isAction) await convertWorkflowTemplate(context, value);
  return context.errors.getErrors().map(({ message }: Error) => message);
}
