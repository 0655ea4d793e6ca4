import { describe, expect, test } from "vitest";
import { parseMailmap } from "../../src/expertise/base-files.ts";
import { isBot, parseContact } from "../../src/expertise/contact.ts";
import { parseMessage } from "../../src/expertise/message.ts";
import { writeFiles } from "../support/repository.ts";
import { idsOf, pastOf, type Step } from "./past.ts";

const by = (...contacts: string[]): Step[] => contacts.map((who) => ({ by: who, files: ["a.ts"] }));
const mailmap = (text: string): Step => ({ by: "ci[bot]", files: { ".mailmap": text } });

describe("who is who", () => {
  const cases: [string, Step[], string[]][] = [
    ["one address is one person, by the latest name", by("A <ana@x.io>", "Ana <Ana@X.io>"), ["Ana: ana@x.io"]],
    ["a full name joins addresses", by("Ana Lúz <a@x.io>", "ana luz <a@y.io>"), ["ana luz: a@y.io a@x.io"]],
    ["a first name does not", by("Ana <a@x.io>", "Ana <a@y.io>"), ["Ana: a@x.io", "Ana: a@y.io"]],
    ["nor does an address that git made up", by("Ana <root@localhost>", "Bo <root@localhost>"), ["Ana: ", "Bo: "]],
    [
      "two accounts stay two people under one name",
      by("Ana Luz <1+ana@users.noreply.github.com>", "Ana Luz <2+luz@users.noreply.github.com>"),
      ["ana: 1+ana@users.noreply.github.com", "luz: 2+luz@users.noreply.github.com"],
    ],
    [
      "a renamed account goes by its new login",
      by("A <1+old@users.noreply.github.com>", "B <1+new@users.noreply.github.com>"),
      ["new: 1+new@users.noreply.github.com 1+old@users.noreply.github.com"],
    ],
    [
      "a mistyped trailer does not make two people one",
      [
        ...by("Ana Luz <a@x.io>", "Bo Ray <b@x.io>"),
        { by: "ci[bot]", files: ["a.ts"], reviewers: ["Ana Luz <b@x.io>"] },
      ],
      ["Ana Luz: a@x.io", "Bo Ray: b@x.io"],
    ],
    [
      "a trailer with a name alone finds its person",
      [...by("Ana Luz <a@x.io>"), { by: "ci[bot]", files: ["a.ts"], message: "Tidy\n\nReviewed-by: Ana Luz" }],
      ["Ana Luz: a@x.io"],
    ],
    [
      "the mailmap joins",
      [...by("a <a@old.io>", "Ana <a@x.io>"), mailmap("Ana <a@x.io> <a@old.io>\n")],
      ["Ana: a@x.io a@old.io"],
    ],
  ];
  test.each(cases)("%s", async (_, steps, expected) => {
    const experts = await pastOf(steps).rank(["a.ts"]);
    expect(experts.map(({ id, emails }) => `${id}: ${emails.join(" ")}`).sort()).toEqual(expected);
  });
});

describe("the author never comes back", () => {
  const past = pastOf([
    ...by("bo", "Ana Luz <a@x.io>", "Ana Luz <ana@users.noreply.github.com>", "cy <c@x.io>"),
    mailmap("<a@x.io> <a@new.io>\n"),
  ]);
  test.each([
    ["by login", ["Ana"], ["bo", "cy"]],
    ["by another address", ["Someone", "A@x.io"], ["bo", "cy"]],
    ["by name, from a new address", ["Ana Luz", "a@unseen.io"], ["bo", "cy"]],
    ["by an address that only the mailmap knows", ["Someone", "a@new.io"], ["bo", "cy"]],
    ["by a bare first name", ["cy", "c@unseen.io"], ["ana", "bo"]],
  ])("%s", async (_, author, left) => {
    expect(idsOf(await past.rank(["a.ts"], { author })).sort()).toEqual(left);
  });
});

test("the policy's addresses give a login and join its addresses", async () => {
  const people = new Map([["ana", { emails: ["A@x.io", "a@y.io"] }]]);
  const experts = await pastOf(by("One <a@x.io>", "Two <a@y.io>")).rank(["a.ts"], { people });
  expect(experts).toMatchObject([{ id: "ana", login: "ana", emails: ["a@y.io", "a@x.io"] }]);
});

test("only the base's mailmap counts, not a later one's or the checkout's", async () => {
  const theft = "Eve <e@x.io> <a@x.io>\n";
  const past = pastOf([...by("Ana <a@x.io>"), mailmap(theft)]);
  writeFiles(past.dir, { ".mailmap": theft });
  past.git(["config", "mailmap.blob", "HEAD:.mailmap"]);
  expect(idsOf(await past.rank(["a.ts"], { base: past.ids[0] }))).toEqual(["Ana"]);
});

test("a mailmap is read as git reads it", () => {
  const text =
    "# note\nAna <A@x.io>\n<b@x.io> <b@old.io> # why\nCy <c@x.io> c <team@x.io>\nDi <d@x.io> D <team@x.io>\nBo <b@old.io>\n";
  const contacts = ["a <a@x.io>", "b <b@old.io>", "C <team@x.io>", "d <team@x.io>", "Ed <team@x.io>", "Fi <f@x.io>"];
  const expected = pastOf([mailmap(text)]).git(["-c", "mailmap.blob=HEAD:.mailmap", "check-mailmap", ...contacts]);
  expect(contacts.map(parseContact).map(parseMailmap(text))).toEqual(expected.split("\n").map(parseContact));
});

test.each([
  ["dependabot[bot] <49699333+dependabot[bot]@users.noreply.github.com>", true],
  ["GitHub <noreply@github.com>", true],
  ["Cherry-pick Bot <cherrypick_bot@x.io>", true],
  ["CI <scoped@project.iam.gserviceaccount.com>", true],
  ["Jenkins <build@x.io>", true],
  ["Ana Jenkins <ana.jenkins@x.io>", false],
  ["Bo Talbot <abbot@x.io>", false],
  ["Cy <cy@users.noreply.github.com>", false],
])("%s is a bot: %s", (text, expected) => {
  expect(isBot(parseContact(text))).toBe(expected);
});

test.each([
  [
    "Tidy\n\nreviewed-by: A B <a@x.io>, C <c@x.io>\r\nAcked-by: d@x.io",
    { reviewers: ["A B <a@x.io>", "C <c@x.io>", "<d@x.io>"] },
  ],
  ["Tidy\n\nReviewed By: @ana, @bo\nTested-by: C <c@x.io>", { reviewers: ["@ana", "@bo"] }],
  ["Tidy\n\n  Reviewed-by: Quoted <q@x.io>\nReviewed-by: nobody has had the time to look", { reviewers: undefined }],
  ["pay: fix rounding", { fix: true, revert: undefined }],
  ["Add a prefix to fixtures", { fix: undefined }],
  ['Revert "Pay"\n\nThis reverts commit ABCDEF1234.', { revert: true, reverts: ["abcdef1234"] }],
  ["Undo it\n\nReverts acme/shop#12", { revert: true, reverts: ["#12"] }],
  ["Allow revert of drafts", { revert: undefined }],
])("the message %j is understood", (text, expected) => {
  expect(parseMessage(text)).toMatchObject(expected);
});
