import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { CLI } from "../../support/cli.ts";
import { CLEAN_ENV } from "../../support/environment.ts";
import { edited } from "./edits.ts";
import { HARMLESS } from "./harmless-edits.ts";

test("every parser loads from a copy of the bundle that has no node_modules", () => {
  const folder = mkdtempSync(join(tmpdir(), "usher-bundle-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  cpSync(dirname(CLI), folder, { recursive: true });

  const edits = [...HARMLESS.comments, ...HARMLESS.prose].map(([path, marked]) => edited(`shop/${path}`, marked));
  const push = {
    ...Object.fromEntries(edits.map(({ path, after }) => [path, after])),
    "db/migrations/1_a.sql": "ALTER TABLE a ADD b int;",
    "db/migrations/2_b.sql": "ALTER TABLE `a` ADD `c` int;",
  };
  const files = Object.fromEntries(edits.map(({ path, before }) => [path, before]));
  writeFileSync(join(folder, "scenario.json"), JSON.stringify({ files, pull: { author: "cy", timeline: [{ push }] } }));

  const command = [join(folder, "cli.js"), "plan", "--json", "--scenario", "scenario.json"];
  const { risk } = JSON.parse(
    execFileSync(process.execPath, command, { cwd: folder, env: CLEAN_ENV, encoding: "utf8" }),
  );
  expect(risk, JSON.stringify(risk.reasons)).toMatchObject({ approvable: true });
});
