import { type TestResult, testScenarios } from "../jobs/test-scenarios.ts";
import { logLine } from "../render/escape.ts";
import { print, printJson, style, warn } from "./io.ts";

function resultLines({ name, at, differences }: TestResult): string[] {
  if (differences.length === 0) return [`${style.green("ok")}    ${logLine(name)}`];
  const lines = differences.map(
    ({ key, expected, actual }) => `        ${logLine(`${key}: expected ${expected}, got ${actual}`)}`,
  );
  return [`${style.red("FAIL")}  ${logLine(`${name} (${at})`)}`, ...lines];
}

export async function testCommand(files: readonly string[], flags: { json?: boolean }): Promise<void> {
  const results = await testScenarios(files, process.cwd(), process.env);
  const failed = results.filter(({ differences }) => differences.length > 0).length;
  const passed = results.length - failed;
  warn([...new Set(results.flatMap(({ warnings }) => warnings))]);
  if (flags.json) printJson({ passed, failed, results });
  else print([...results.flatMap(resultLines), `${passed} passed, ${failed} failed`].join("\n"));
  if (failed > 0) process.exitCode = 1;
}
