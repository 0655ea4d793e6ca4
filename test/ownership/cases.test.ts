import { describe, expect, test } from "vitest";
import { ownershipIn } from "../../src/policy/owners/ownership.ts";
import { casesIn, checkScenario } from "../support/scenario.ts";
import { policyOf, type Texts } from "./support.ts";

const sorted = (names: readonly string[]) => names.map((name) => name.toLowerCase()).sort();
const comparable = ({ required, optional }: any) => ({
  required: sorted(required.map((need: any) => `${need.approvals} of ${sorted(need.anyOf)}`)),
  optional: sorted(optional),
});

const SAVED_AS: Record<string, (text: string) => string | Uint8Array> = {
  "as it is": (text) => text,
  "with a byte order mark": (text) => `\ufeff${text}`,
  "with CRLF": (text) => text.replace(/\r?\n/g, "\r\n"),
  "in UTF-16 LE": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "in UTF-16 BE": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
};

describe.each(["github", "gitlab", "plus"])("%s", (dialect) => {
  for (const { name, forge, files, expect: expected } of casesIn(`owners/${dialect}.json`)) {
    test(name, async () => {
      for (const [form, save] of Object.entries(SAVED_AS)) {
        const saved: Texts = Object.fromEntries(
          Object.entries<string>(files).map(([path, text]) => [path, save(text)]),
        );
        const ownershipOf = ownershipIn((await policyOf(saved, forge)).rulesets);
        for (const [path, owners] of Object.entries(expected)) {
          expect(comparable(ownershipOf(path)), `${path}, saved ${form}`).toEqual(comparable(owners));
        }
      }
    });
  }
});

describe("the gate", () => {
  for (const scenario of casesIn("scenarios/gate.json")) test(scenario.name, () => checkScenario(scenario));
});
