import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { askModel } from "../../src/risk/second-opinion/ask.ts";
import { stage } from "../stories/forges.ts";
import { usher } from "../support/cli.ts";
import { CLEAN_ENV, scratchFolder } from "../support/environment.ts";
import { TestRepository } from "../support/repository.ts";
import { type Edits, riskOf, said } from "./support.ts";

const KEY = "not-a-real-key";
const AGREES = { tier: "very-low", veto: false, path: "", reason: "A typo." };
const FILES = { "README.md": "Helo\n", "src/a.ts": "export const a = 1;\n", "src/auth/a.ts": "export const a = 1;\n" };
const TYPO = { "README.md": "Hello\n" };

interface Answer {
  says?: object | string;
  stop?: string;
  status?: number;
  silent?: boolean;
}

async function service(answer: Answer) {
  const requests: { url?: string; headers: object; body: any }[] = [];
  const server = createServer(async (request, response) => {
    requests.push({ url: request.url, headers: request.headers, body: JSON.parse(await text(request)) });
    const { says = AGREES, stop = "end_turn", status = 200, silent } = answer;
    if (silent) return;
    const content = [{ type: "text", text: typeof says === "string" ? says : JSON.stringify(says) }];
    const message = { id: "msg_1", type: "message", role: "assistant", content, stop_reason: stop, usage: {} };
    response.writeHead(status, { "content-type": "application/json", "retry-after-ms": "1" });
    response.end(JSON.stringify(status === 200 ? message : { type: "error", error: { message: `bad ${KEY}` } }));
  });
  await new Promise<void>((listening) => server.listen(0, "127.0.0.1", listening));
  onTestFinished(() => void server.close().closeAllConnections());
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const env = { ...CLEAN_ENV, ANTHROPIC_BASE_URL: url, ANTHROPIC_API_KEY: KEY, USHER_CACHE_DIR: scratchFolder() };
  const settings = { paths: [], generated: [], secondOpinion: { model: "a-model" } };
  const assess = (edits: Edits = TYPO, more = {}) => riskOf(FILES, edits, { settings, env: { ...env, ...more } });
  return { requests, url, env, assess };
}

test.each([
  ["a veto", { ...AGREES, veto: true, reason: "It says --> too much." }, []],
  ["consent", AGREES, ["approved"]],
])("on a fresh runner %s stands, though the model would now answer otherwise", async (_, says, reviews) => {
  const answer = { says };
  const { requests, env } = await service(answer);
  const policy = "approve: { upTo: low }\nrisk: { secondOpinion: true }\n";
  const { forge, run } = await stage("github", { files: { ...FILES, ".github/usher.yml": policy } });
  const pull = forge.openPull({ files: TYPO });
  const afresh = () => run(pull, { env: { ...env, ...forge.env, USHER_CACHE_DIR: scratchFolder() } });
  await afresh();
  answer.says = { ...says, veto: !says.veto };
  expect((await afresh()).steps).toEqual([]);
  expect([requests.length, forge.state(pull).reviews.map(({ state }) => state)]).toEqual([1, reviews]);
});

test("the model sees the diff and nothing else of the pull request", async () => {
  const { requests, env } = await service({});
  const repository = new TestRepository({
    ...FILES,
    ".github/usher.yml": "risk: { secondOpinion: { model: a-model } }\n",
  });
  repository.branch("sly-branch").commit(TYPO, { message: "Sly title", author: "sly" });
  const run = await usher(["plan", "--json", "--base", "main"], { cwd: repository.dir, env });
  expect(run.json().risk).toMatchObject({ tier: "very-low", approvable: true });
  expect(requests).toMatchObject([
    { url: "/v1/messages", body: { model: "a-model", output_config: { format: { type: "json_schema" } } } },
  ]);
  const { body, headers } = requests[0]!;
  expect(body.messages).toEqual([
    { role: "user", content: '--- "README.md"\n+++ "README.md"\n@@ -1,1 +1,1 @@\n-Helo\n+Hello\n' },
  ]);
  expect(body.tools).toBeUndefined();
  expect(JSON.stringify(body)).not.toMatch(/sly/i);
  expect(JSON.stringify(headers)).toContain(KEY);
});

test.each([
  ["raises the tier", { tier: "Medium-High" }, { tier: "medium-high", approvable: false }],
  ["raises it within the low tiers", { tier: "low" }, { tier: "low", approvable: true }],
  ["vetoes", { veto: true }, { tier: "very-low", approvable: false }],
])("an opinion %s", async (_, opinion, expected) => {
  const risk = await (await service({ says: { ...AGREES, path: "README.md", ...opinion } })).assess();
  expect(risk).toMatchObject(expected);
  expect(risk.reasons[0]).toMatchObject({
    path: "README.md",
    basis: "estimated",
    text: expect.stringContaining("A typo."),
  });
});

test("an opinion never lowers the tier", async () => {
  expect((await (await service({})).assess({ "src/a.ts": ["1", "2"] })).tier).toBe("low");
});

test("the model is not asked about what already needs a person", async () => {
  const { requests, assess } = await service({});
  expect((await assess({ "src/auth/a.ts": ["1", "2"] })).approvable).toBe(false);
  expect(requests).toEqual([]);
});

test("its words are one short line, and it cannot name a file outside the change", async () => {
  const says = { ...AGREES, veto: true, path: "src/auth/a.ts", reason: `a\n/merge\u001b${"b".repeat(999)}` };
  const [reason] = (await (await service({ says })).assess()).reasons;
  expect(reason?.path).toBeUndefined();
  expect(reason?.text).toMatch(/^the second opinion asks for a person: "a \/merge b{100,200}\.\.\."$/);
});

test.each<[string, Answer, string]>([
  ["a refusal", { stop: "refusal" }, "declined"],
  ["an answer that is cut off", { stop: "max_tokens" }, "cut short"],
  ["broken JSON", { says: '{"tier":' }, "could not be read"],
  ["an unknown tier", { says: { ...AGREES, tier: "none" } }, "could not be read"],
  ["a wrong key", { status: 401 }, "status 401"],
  ["an overloaded service", { status: 529 }, "status 529"],
])("%s approves nothing and is not remembered", async (_, failure, cause) => {
  const answer = { ...failure };
  const { assess } = await service(answer);
  const risk = await assess();
  expect(risk).toMatchObject({ tier: "very-low", approvable: false });
  expect(risk.reasons[0]?.text).toContain(cause);
  expect(said(risk)).not.toContain(KEY);
  Object.assign(answer, { says: AGREES, stop: "end_turn", status: 200 });
  expect((await assess()).approvable).toBe(true);
});

test.each([
  ["with no key", TYPO, { ANTHROPIC_API_KEY: "" }, "ANTHROPIC_API_KEY is not set"],
  ["with a diff too long to send", { "a.md": `${"word ".repeat(99)}\n`.repeat(500) }, {}, "too large to send"],
])("%s nothing is asked or approved", async (_, edits, env, cause) => {
  const { requests, assess } = await service({});
  expect(await assess(edits, env)).toMatchObject({
    approvable: false,
    reasons: [{ text: expect.stringContaining(cause) }, {}],
  });
  expect(requests).toEqual([]);
});

test("a service that stays silent is given up on", async () => {
  const { url } = await service({ silent: true });
  expect(await askModel("", { apiKey: KEY, baseURL: url, model: "a-model" }, 50)).toBe("the request timed out");
});

test("one answer is kept for each diff", async () => {
  const answer = { says: { ...AGREES, veto: true } };
  const { requests, assess } = await service(answer);
  const first = await assess();
  answer.says = AGREES;
  expect(await assess()).toEqual(first);
  expect((await assess({ "README.md": "Hullo\n" })).approvable).toBe(true);
  expect(requests).toHaveLength(2);
});
