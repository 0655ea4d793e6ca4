import { type Command, InvalidArgumentError, Option } from "commander";
import { PARTS, type Part } from "../../model/actions.ts";
import { commaList, dryRunOption, type ForgeFlags, jsonOption, withExamples, withForgeOptions } from "../options.ts";

export interface RoutingFlags extends ForgeFlags {
  readonly json?: boolean;
  readonly only?: Part[];
  readonly force?: boolean;
  readonly forceAssign?: boolean;
  readonly quiet?: boolean;
  readonly reviewers?: string;
  readonly files?: string[];
  readonly pr?: string;
  readonly dryRun?: boolean;
  readonly all?: boolean;
  readonly base?: string;
  readonly head?: string;
  readonly scenario?: string;
}

function parts(value: string, earlier: readonly Part[] = []): Part[] {
  const named = commaList(value).map((word) => PARTS.find((part) => part === word));
  if (named.length === 0 || !named.every((part) => part !== undefined))
    throw new InvalidArgumentError(`The parts are ${PARTS.join(", ")}.`);
  return [...earlier, ...named];
}

function routing(program: Command, name: string, description: string): Command {
  const command = program
    .command(name)
    .description(description)
    .argument("[pull]", "a pull request's URL or number, or an issue's URL")
    .addOption(new Option("--pr <number>", "the same as [pull]").hideHelp())
    .addOption(jsonOption())
    .option("--reviewers <json>", "reviewers in the form of Teleport's bot, plain or base64");
  return withForgeOptions(command);
}

const picking = (command: Command): Command =>
  command
    .option("--files <paths...>", "pick reviewers as if these files had changed", commaList)
    .option("--force", "pick reviewers although people are already asked")
    .addOption(new Option("--force-assign", "the same as --force").hideHelp());

const onlyOption = (): Option =>
  new Option("--only <parts>", `just these, with commas between: ${PARTS.join(", ")}`).argParser(parts);

export function addRoutingCommands(program: Command): void {
  const work = () => import("../route.ts");

  const plan = picking(routing(program, "plan", "show what would be done and why; offline for the current branch"))
    .option("--base <rev>", "compare with this in place of the default branch")
    .option("--head <rev>", "plan for this in place of the current branch")
    .option("--scenario <file>", "plan for a made-up pull request")
    .addOption(onlyOption())
    .action(async (pull: string | undefined, flags: RoutingFlags) => (await work()).planCommand(pull, flags));
  withExamples(
    plan,
    "usher plan",
    "usher plan --base HEAD~1 --head HEAD --json",
    "usher plan --files src/pay/refund.ts",
  );

  const run = picking(
    routing(program, "run", "apply the plan: to [pull], else the CI event's, else the latest open one"),
  )
    .addOption(dryRunOption())
    .addOption(onlyOption())
    .addOption(new Option("--all", "sweep every open pull request").conflicts(["files", "force", "pr"]))
    .option("--quiet", "keep the gate, but ask nobody and post no comment")
    .action(async (pull: string | undefined, flags: RoutingFlags) => (await work()).runCommand(pull, flags));
  withExamples(run, "usher run 7 --dry-run", "usher run --all --only gate,merge");

  const assign = picking(routing(program, "assign-reviewers", "only ask reviewers and set assignees"))
    .addOption(dryRunOption())
    .action(async (pull: string | undefined, flags: RoutingFlags) =>
      (await work()).runCommand(pull, { ...flags, only: ["reviewers", "assignees"] }),
    );
  withExamples(assign, `usher assign-reviewers 7 --reviewers '{"ana": ["bo"], "*": ["cy"]}'`);

  const check = routing(program, "check-reviewers", "only judge the gate, and exit 1 until it is met")
    .addOption(dryRunOption())
    .action(async (pull: string | undefined, flags: RoutingFlags) => (await work()).checkCommand(pull, flags));
  withExamples(check, "usher check-reviewers 7");

  const test = program
    .command("test")
    .description("run your own scenarios against the policy in the work tree")
    .argument("[files...]", "else .github/usher.test.yml and the files in .github/usher-tests/")
    .addOption(jsonOption())
    .action(async (files: string[], flags: { json?: boolean }) =>
      (await import("../test.ts")).testCommand(files, flags),
    );
  withExamples(test, "usher test", "usher test payments.yml");
}
