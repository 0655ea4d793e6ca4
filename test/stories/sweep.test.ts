import { describe, expect, test } from "vitest";
import { FORGES, stage } from "./forges.ts";

const drawing = (strategy: string) => ({
  ".github/usher.yml": `reviewers: { count: 0, history: false }\ncomment: false\nrules: [{ request: { from: [ana, bo, di], count: 1, strategy: ${strategy} } }]\n`,
});

describe.each(FORGES)("a sweep on %s", (kind) => {
  test.each(["least-loaded", "round-robin"])(
    "counts its own picks under %s, and a second writes nothing",
    async (strategy) => {
      const { forge, command } = await stage(kind, { files: drawing(strategy) });
      const pulls = forge.openPulls(6);
      expect((await command(["run", "--all", "--dry-run"])).stdout).toContain(
        "6 open pull requests: 6 would change, 0 failed.",
      );
      expect(forge.server.writes).toEqual([]);

      expect((await command(["run", "--all"])).code).toBe(0);
      expect(pulls.flatMap((pull) => forge.state(pull).requested).sort()).toEqual([
        "ana",
        "ana",
        "bo",
        "bo",
        "di",
        "di",
      ]);

      forge.server.clear();
      expect((await command(["run", "--all", "--json"])).json().pulls).toHaveLength(6);
      expect(forge.server.writes).toEqual([]);
    },
  );

  test("goes on past a pull request that fails", async () => {
    const { forge, command } = await stage(kind, { files: drawing("random") });
    forge.advance({ ".github/usher.yml": "turn: maybe\n" }, { branch: "broken" });
    const [first, bad, last] = [forge.openPull(), forge.openPull({ base: "broken" }), forge.openPull()];
    const { code, stdout } = await command(["run", "--all"]);
    expect(stdout).toContain(`#${bad} failed: .github/usher.yml:1: turn: expected true or false`);
    expect([code, ...[first, bad, last].map((pull) => forge.state(pull).requested.length)]).toEqual([2, 1, 0, 1]);
  });

  test("does not merge on an approval that was taken back while it was busy with others", async () => {
    const { forge, command } = await stage(kind, {
      files: { ".github/usher.yml": "merge: true\ncomment: false\nreviewers: { count: 0 }\n" },
    });
    const pulls = forge.openPulls(2);
    for (const pull of pulls) {
      forge.setCheck(pull, "build", "success");
      forge.review(pull, "ana");
    }
    forge.server.hook = ({ write, path }) => {
      const other =
        write &&
        /merge$|merge-async$/.test(path) &&
        pulls.find((pull) => !path.includes(`/${pull}/`) && forge.pull(pull).state === "open");
      if (other) forge.dismiss(other, "ana");
      return undefined;
    };
    await command(["run", "--all"]);
    expect(pulls.filter((pull) => forge.state(pull).merged)).toHaveLength(1);
  });
});
