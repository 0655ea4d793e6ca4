import type { Condition, Rule } from "../../../model/rules.ts";

/** A condition, or what it is known to come to because the list behind it is empty. */
export type Test = Condition | boolean;

export function not(test: Test): Test {
  return typeof test === "boolean" ? !test : test.not && Object.keys(test).length === 1 ? test.not : { not: test };
}

/** As flat as their keys allow, so that a migrated file can be read. */
export function all(...tests: readonly Test[]): Test {
  if (tests.includes(false)) return false;
  const parts = tests.flatMap((test) => (typeof test === "boolean" ? [] : (test.all ?? test)));
  const keys = parts.flatMap((part) => Object.keys(part));
  return keys.length === 0 || (new Set(keys).size === keys.length ? Object.assign({}, ...parts) : { all: parts });
}

export function any(...tests: readonly Test[]): Test {
  const [first = false, ...rest] = tests.filter((test) => typeof test !== "boolean");
  if (tests.includes(true)) return true;
  return first === false || rest.length === 0 ? first : { any: [first, ...rest] };
}

type ListKey = "paths" | "onlyPaths" | "authors" | "labels" | "base" | "head";

export function among<Key extends ListKey>(key: Key, list: Required<Condition>[Key]): Test {
  return list.length > 0 && { [key]: list };
}

/** The rule under this test, or none if the test cannot hold. */
export function provided(test: Test, rule: Rule): Rule[] {
  return test === false ? [] : [{ ...rule, when: test === true ? undefined : test }];
}
