import type { FileEvidence } from "../evidence.ts";
import { FEATURE_FLAG } from "../places/areas.ts";
import { anyWord, wordsOf } from "../places/words.ts";

/** A guard that may hold while the flag is off. */
const INVERTED =
  /!|\bnot\b|\bunless\b|\|\||\bor\b|\b(false|nil|null|none|off|disabled?|true\s*\))|\?(?![.(\s]|$)|\s\?\s/i;
/** A call that is no plain question, or an assignment. */
const ACTS = /\b(?!(?:[iI]s|[hH]as|[cC]an)[A-Z_]|len\()\w+\(|(?<![=<>])=(?!=)|\+\+|--/;
/** Names and calls, less their arguments. A flag that is compared with some other value may be off. */
const PLAIN_TEST = /^(?:await )?(?:[\w$@.:?]|->)+(?: :?\w+(?:, ?[\w@]+)*|(?: ?===? ?| is )true)?$/i;
const SHELL_TEST = /^\[{1,2} "?\$\{?\w+\}?"? ==? "?(?:1|true|on|yes)"? \]{1,2}$/;
const ASKS = anyWord("enabled, active, on, has");
const MAX_NESTING = 4;

function withoutArguments(code: string): string {
  let rest = code;
  for (let depth = 0; depth < MAX_NESTING; depth++) rest = rest.replace(/\([^()]*\)|\[[^[\]]*\]/g, "");
  return rest.replace(/\s+(?=\.)/g, "").trim();
}

function testsFlag(guard: string): boolean {
  if (INVERTED.test(guard.replace(/(["'`])[\w.:-]*\1/g, ""))) return false;
  const conditions = guard.split(/&&|\sand\s/);
  const at = conditions.findIndex((condition) => FEATURE_FLAG.test(wordsOf(condition)));
  // What stands before the flag runs whether it is on or off.
  if (at < 0 || conditions.slice(0, at).some((condition) => ACTS.test(condition))) return false;
  const condition = (conditions[at] ?? "").trim().replace(/^\((.*)\)$/s, "$1");
  if (SHELL_TEST.test(condition)) return true;
  const test = withoutArguments(condition);
  return PLAIN_TEST.test(test) && [FEATURE_FLAG, ASKS].some((words) => words.test(wordsOf(test)));
}

export function isBehindFlag({ edit }: FileEvidence): boolean {
  return edit?.guards !== undefined && edit.guards.length > 0 && edit.guards.every(testsFlag);
}
