import fc from "fast-check";
import { expect, test } from "vitest";
import { asMeant, disarmed } from "../../src/forge/gitlab/quick-actions.ts";
import { gitlab } from "./support.ts";

const HOSTILE = "Hello\n/approve\n\r/close\n/\rdraft\r\n/label ~x";

test("the fake really runs quick actions and records mentions", async () => {
  const { fake } = await gitlab();
  const pull = fake.openPull();
  await fetch(`${fake.env.CI_API_V4_URL}/projects/42/merge_requests/${pull}/notes`, {
    method: "POST",
    headers: { "private-token": fake.token },
    body: JSON.stringify({ body: `${HOSTILE}\n@all, not \`@ana\`` }),
  });
  expect([fake.quickActions.length, fake.mentions]).toEqual([4, ["all"]]);
  expect(fake.state(pull)).toMatchObject({ state: "closed", labels: ["x"], reviews: [{ state: "approved" }] });
});

test("no note, edit, reason, title or description runs one, and each reads back as written", async () => {
  const { fake, client, perform, read } = await gitlab();
  const pull = fake.openPull();
  await perform(pull, { type: "comment", body: HOSTILE });
  const [comment] = (await read(pull)).ownComments;
  expect(comment!.body).toBe(HOSTILE.replaceAll("\r", ""));
  await perform(pull, { type: "comment", id: comment!.id, body: `/merge\n${HOSTILE}` });
  await perform(pull, { type: "approve", commit: fake.pull(pull).head, body: HOSTILE });
  await perform(pull, { type: "withdraw-approval", how: "dismiss", body: HOSTILE });
  fake.advance({ "a.md": "1\n" }, { branch: "next" });
  const draft = { head: "next", base: "main", title: `/close\n/merge ${"x".repeat(300)}`, body: HOSTILE };
  const opened = await (await (await client()).extras()).openPull(draft);
  expect(fake.quickActions).toEqual([]);
  expect(fake.pull(opened.number).title).toMatch(/^[^/\n].{254}$/);
});

test("whatever the text, no line starts with a slash and nothing else is changed", () => {
  const unit = fc.constantFrom("/", "\n", "\r", " ", "\t", "a", "`", "\u2028");
  fc.assert(
    fc.property(fc.string({ unit }), (text) => {
      expect(disarmed(text).replaceAll("\r", "")).not.toMatch(/^\s*\//m);
      expect(asMeant(disarmed(text))).toBe(text.replaceAll("\r", ""));
    }),
  );
});

test("hostile paths and titles fire nothing and mention nobody, through a run and a backport", async () => {
  const policy = "rules: [{ require: { from: [ana] }, notify: [bo] }]\ncomment: { allFiles: true, checklist: true }\n";
  const { fake, command } = await gitlab({ files: { ".gitlab/usher.yml": policy } });
  fake.moveBranch("old");
  const pull = fake.openPull({
    title: "@all /merge",
    labels: ["backport/old"],
    files: {
      "auth/x\n/approve\n.sql": "drop table a;\n",
      "auth/` @all `.sql": "drop table b;\n",
      "@acme/web\r/merge": "1\n",
    },
  });
  expect(await command(["run", `${pull}`])).toMatchObject({ code: 0 });
  expect(fake.state(pull).comments[0]!.body).toContain("@all");
  fake.merge(pull);
  expect((await command(["backport", `${pull}`])).stdout).toContain("opened");
  expect([fake.quickActions, fake.mentions]).toEqual([[], ["bo"]]);
});
