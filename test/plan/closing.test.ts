import { expect, test } from "vitest";
import { closedIssues } from "../../src/forge/closing.ts";

test.each([
  ["Fixes #1, closes: #2 and RESOLVED:#3, and fixes #1 again", [1, 2, 3]],
  ["prefix #1, hot-fix #2, fixes#3, fixes #4a", []],
  ["<!-- Write e.g.\nFixes #1 -->\nFixes #2", [2]],
  ["Say `fixes #1` or\n```\nfixes #2\n```\nto close it. Fixes #3", [3]],
  ["fixes `the parser` #1", []],
  ["Fixes #1 <!-- fixes #2", [1]],
])("%j closes %j", (text, numbers) => {
  expect(closedIssues([text])).toEqual(numbers);
});
