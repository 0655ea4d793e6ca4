import { describe, expect, test } from "vitest";
import { once } from "../../src/once.ts";
import type { FakeForge } from "../fakes/types.ts";
import { FORGES, stage } from "./forges.ts";

const policy = "approve: { upTo: low }\nmerge: true\n";

describe.each(FORGES)("on %s", (kind) => {
  test("a commit pushed at any moment of a run is not approved, turned green or merged", async () => {
    const { forge, run } = await stage(kind, { files: { ".github/usher.yml": policy, CODEOWNERS: "/src/ @ana\n" } });
    const open = () => forge.openPull({ files: { [`docs/${forge.pulls().length}.md`]: "Words.\n" } });
    const clean = open();
    await run(clean);
    expect(forge.state(clean).merged).toBe(true);

    for (let moment = 1, pushed = true; pushed; moment++) {
      const pull = open();
      let unseen = "";
      forge.server.clear();
      forge.server.hook = ({ index }) => {
        if (index === moment && forge.pull(pull).state === "open")
          unseen = forge.push(pull, { "src/auth/login.ts": "export const open = true;\n" });
        return undefined;
      };
      await run(pull).catch((error) => expect(error.exitCode).toBe(3));
      pushed = unseen !== "";
      if (!pushed) continue;
      const { merged, statuses } = forge.state(pull);
      const approved = forge
        .pull(pull)
        .reviews.filter(({ state, commit }) => state === "approved" && commit === unseen);
      expect({ moment, merged, green: statuses[unseen]?.state === "success", approved }).toEqual({
        moment,
        merged: false,
        green: false,
        approved: [],
      });
      forge.close(pull);
    }
  });

  test.each<[string, (forge: FakeForge, pull: number) => unknown]>([
    ["a hold label", (forge, pull) => forge.label(pull, "hold")],
    ["a request for changes", (forge, pull) => forge.review(pull, "bo", "changes-requested")],
    ["the approval's withdrawal", (forge, pull) => forge.dismiss(pull, "ana")],
  ])("%s during a run stops its merge", async (_, interfere) => {
    const files = { ".github/usher.yml": "merge: { holdLabels: [hold] }\n", CODEOWNERS: "* @ana\n" };
    const { forge, run } = await stage(kind, { files });
    const pull = forge.openPull();
    forge.review(pull, "ana");
    const interfereOnce = once(() => interfere(forge, pull));
    forge.server.hook = ({ write }) => void (write && interfereOnce());
    expect((await run(pull)).steps.at(-1)).toMatchObject({ action: { type: "merge" }, status: "skipped" });
    expect(forge.state(pull).merged).toBe(false);
  });

  test("two runs at once settle on one comment and one set of reviewers", async () => {
    const files = {
      ".github/usher.yml":
        "reviewers: { count: 0 }\nrules: [{ request: { from: [ana, bo, di, eve], count: 2, strategy: least-loaded } }]\n",
    };
    const { forge, command, comments } = await stage(kind, { files });
    const pull = forge.openPull();
    // Neither may post its comment until both have decided to.
    const waiting: (() => void)[] = [];
    forge.server.hook = async ({ method, path }) => {
      if (method !== "POST" || !/\/(comments|notes)$/.test(path)) return undefined;
      await new Promise<void>((go) => waiting.push(go) === 2 && waiting.map((release) => release()));
      return undefined;
    };
    const runs = await Promise.all([1, 2].map(() => command(["run", `${pull}`])));
    expect(runs.map(({ code, stderr }) => [code, stderr])).toEqual([
      [0, ""],
      [0, ""],
    ]);
    expect([comments(pull).length, forge.state(pull).requested]).toEqual([1, ["ana", "bo"]]);
  });
});
