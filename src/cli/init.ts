import { dirname } from "node:path";
import { workTree } from "../forge/local/work-tree.ts";
import { claudeSetup, migrationSetup, repositorySetup } from "../init/index.ts";
import { type Written, writeSetup } from "../init/write.ts";
import { logLine } from "../render/escape.ts";
import { sections, wrapped } from "../render/style.ts";
import type { InitFlags } from "./commands/setup.ts";
import { print, style } from "./io.ts";

export async function initCommand(flags: InitFlags): Promise<void> {
  const { env } = process;
  const tree = await workTree(process.cwd(), { forge: flags.forge, env });
  // The bundle lies one folder below the package's top.
  const setup = await (flags.claude
    ? claudeSetup(dirname(import.meta.dirname))
    : flags.migrate
      ? migrationSetup(tree, env)
      : repositorySetup(tree, env, flags));
  const written = await writeSetup(tree.root, setup, flags);
  const paths = (...outcomes: Written["outcome"][]): string[] =>
    written.filter(({ outcome }) => outcomes.includes(outcome)).map(({ path }) => path);

  if (flags.dryRun)
    for (const { path, text } of written)
      print(`${style.bold(`--- ${path}`)}\n${text.split("\n").map(logLine).join("\n")}`);
  // A migration that was not written must not be followed by advice to delete the old files.
  const blocked = flags.migrate && paths("kept").length > 0;
  const steps = blocked ? ["See what would be added with --dry-run, then write it with --force."] : setup.steps;
  const rows: [string, string[]][] = [
    ["Found", setup.found.map(logLine)],
    [flags.dryRun ? "Would write" : "Wrote", paths("new", "replaced")],
    ["Unchanged", paths("same")],
    ["Kept", paths("kept").map((path) => `${path} differs and was left alone; --force writes over it`)],
    [
      "To do",
      steps.flatMap((step, index) =>
        wrapped(logLine(step), 96).map((line, row) => `${row === 0 ? `${index + 1}.` : "  "} ${line}`),
      ),
    ],
  ];
  print(sections(rows, style));
  if (blocked && !flags.dryRun) process.exitCode = 1;
}
