import { surplus } from "../content/align.ts";
import { type FileEvidence, isPlainText } from "../evidence.ts";
import { isNamedAsTest } from "../places/roles.ts";
import { nameOf, stemOf } from "../places/words.ts";
import type { Reach } from "../reach/index.ts";
import { harmlessText, isProse } from "./harmless.ts";
import { extent, firm, type Note, sensitive } from "./note.ts";

const ADDRESSES_A_MODEL = /^\W*You are (an?|the) [\w -]{0,60}\b(assistant|agent|bot|AI|model|expert|reviewer)\b/i;
const RUNNER_HOOK = /\bpytest_\w+|\bcollect_ignore|\bautouse\b|\bsys\.(path|modules|exit)\b/;
/** Test data is often a script for a harness. */
const SHELL_COMMAND =
  /\b(curl|wget)\b.{0,300}\|\s*(sudo\s+)?(ba|z)?sh\b|\/dev\/tcp\/|\bbase64\s+(-d|--decode)|\b(ba|z)?sh -c\b|^!?\s*exec\s|\bRUN:/;

function useNotes(reach: Reach | undefined, verb: string): Note[] {
  if (reach?.prompter) return [firm("medium", `instructs a model, as ${reach.prompter} loads it`)];
  if (reach?.users[0]) return [sensitive("medium", `is ${verb} by ${reach.users[0]}, so it is part of the product`)];
  return reach?.open ? [sensitive("medium", "is named in more files than can be read, and code may use it")] : [];
}

export function judgeDocs(known: FileEvidence, reach: Reach | undefined): Note[] {
  const { before = "", after = "" } = known.texts ?? {};
  if ([before, after].some((text) => ADDRESSES_A_MODEL.test(text.slice(0, 200))))
    return [firm("medium", "reads as instructions to a model")];
  if (known.edit?.hazards.length === 0 && !known.edit.unreadable && !isProse(known) && !harmlessText(known))
    return [sensitive("medium", "is named as documentation, but is not prose")];
  const uses = useNotes(reach, "loaded");
  return uses.length > 0 ? uses : [extent("very-low", "is documentation", known.edit ? "shown" : "estimated")];
}

export function judgeTest(known: FileEvidence, reach: Reach | undefined): Note[] {
  const { path, previousPath, status } = known.file;
  if (status === "deleted") return [firm("medium", "is a test file, and is deleted", "shown")];
  if (previousPath && isNamedAsTest(previousPath) && !isNamedAsTest(path))
    return [firm("medium", `was ${previousPath}, and a test runner may no longer find it`)];
  const { texts, edit } = known;
  const isFixtures = nameOf(path) === "conftest.py";
  if (isFixtures && [edit?.changedCode ?? "", ...(edit?.context ?? [])].some((line) => RUNNER_HOOK.test(line)))
    return [firm("medium", "changes a hook that every test passes through")];
  const isData = isPlainText(known) || isProse(known);
  const added = isData ? surplus(texts?.after?.split("\n") ?? [], texts?.before?.split("\n") ?? []) : [];
  if (added.some((line) => SHELL_COMMAND.test(line)))
    return [firm("medium", "is test data that gains a command to run")];
  const uses = useNotes(reach, "used");
  if (uses.length > 0) return uses;
  if (isData) return [extent("low", "is test data")];

  return [isFixtures ? extent("low", "changes test fixtures") : extent("very-low", "is a test")];
}

/** Whether a build file does nothing but gain the names of tests that this change adds. */
export function onlyListsNewTests({ texts }: FileEvidence, newTests: readonly string[]): boolean {
  if (texts?.before === undefined || texts.after === undefined || newTests.length === 0) return false;
  const names = new Set(newTests.flatMap((path) => [nameOf(path), stemOf(path)]));
  const statements = (text: string): string[][] =>
    text
      .replace(/\\\n/g, " ")
      .split("\n")
      .map((line) => [/^\s*/.exec(line)?.[0] ?? "", ...line.trim().split(/\s+/)]);
  const isList = ([indent, , operator]: string[]): boolean => indent === "" && /^[:+]?=$/.test(operator ?? "");
  const kept = statements(texts.after).map((words) =>
    isList(words) ? words.filter((word, index) => index < 3 || !names.has(word)) : words,
  );
  return texts.before !== texts.after && JSON.stringify(kept) === JSON.stringify(statements(texts.before));
}
