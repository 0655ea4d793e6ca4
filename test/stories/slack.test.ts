import { expect, onTestFinished, test } from "vitest";
import { FakeServer } from "../fakes/server.ts";
import { stage } from "./forges.ts";

async function withSlack() {
  const slack = await new FakeServer(() => ({ status: 200, body: "ok" })).start();
  onTestFinished(() => slack.stop());
  const files = { ".github/usher.yml": "approve: { upTo: low }\nrules: [{ request: ana }]\n" };
  return { slack, ...(await stage("github", { files }, { SLACK_WEBHOOK_URL: `${slack.url}/services/secret-path` })) };
}

test("Slack hears of each change of state once, and a title stays text", async () => {
  const { slack, forge, run } = await withSlack();
  const pull = forge.openPull({ title: "<!channel> & *all*", files: { "README.md": "Words.\n" } });
  await run(pull);
  await run(pull);
  forge.push(pull, { "README.md": "More words.\n" });
  await run(pull);
  forge.push(pull, { "src/auth/login.ts": "export const open = true;\n" });
  await run(pull);
  await run(pull);

  const link = `<${forge.pullUrl(pull)}|acme/shop#${pull}>`;
  expect(slack.requests.map(({ json }) => json.text)).toEqual([
    `${link} &lt;!channel&gt; &amp; *all*: Risk: very-low. Approved automatically.`,
    expect.stringMatching(/Risk: (medium|high).*Approval withdrawn\. Review requested from ana/),
  ]);
  expect(JSON.stringify(slack.requests[0]!.json)).not.toContain("<!channel>");
});

test.each(["500", "reset"] as const)(
  "a Slack that answers %s does not fail the run, and its address is not shown",
  async (fault) => {
    const { slack, forge, command } = await withSlack();
    slack.hook = () => fault;
    const { code, stdout, stderr } = await command(["run", `${forge.openPull()}`]);
    expect(code).toBe(0);
    expect(stdout).toMatch(/^Slack +failed to tell Slack: Slack /m);
    expect(stdout + stderr).not.toContain("secret-path");
  },
);

test("a 429 is waited out", async () => {
  const { slack, forge, run } = await withSlack();
  slack.fail(1, "429-retry");
  await run(forge.openPull());
  expect(slack.requests.map(({ status }) => status)).toEqual([429, 200]);
});
