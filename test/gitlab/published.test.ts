import { readFileSync } from "node:fs";
import { buildSchema, parse as parseQuery, validate } from "graphql";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { approvalText } from "../../src/render/review-text.ts";
import { ROUTES } from "../fakes/gitlab/index.ts";
import { paramsOf } from "../fakes/gitlab/routing.ts";
import { gitlab } from "./support.ts";

// GitLab's descriptions of its APIs are not ours to commit, so each test runs when a variable names the file:
// doc/api/openapi/openapi_v2.yaml from GitLab's repository, and its GraphQL schema in SDL.
const { VITEST_GITLAB_OPENAPI: openapi, VITEST_GITLAB_GRAPHQL: graphql } = process.env;

/** Has the client send every request that it can. */
async function tour() {
  const exchanges: { route: string; params: object; status: number; body: any }[] = [];
  const { fake, client } = await gitlab({
    pipelines: "merged-results",
    teams: { "acme/web": ["ana"] },
    roles: { ana: 40 },
    people: { out: { access: "none" } },
    onAnswer: (route, request, { status, body }) => exchanges.push({ route, params: paramsOf(request), status, body }),
  });
  const forge = await client();
  const extras = await forge.extras();
  const issue = await forge.issue(fake.openIssue());
  const number = fake.openPull({ body: `Fixes #${issue.number}`, labels: ["a"] });
  const pull = await forge.pull(number);
  const commit = pull.head.commit;
  for (const subject of [issue, pull]) {
    await forge.perform(subject, { type: "assign", users: ["ana"] });
    await forge.perform(subject, { type: "add-labels", labels: ["b"] });
    await forge.perform(subject, { type: "remove-labels", labels: ["b"] });
    await forge.perform(subject, { type: "comment", body: "One" });
    const id = `${fake.thread(subject.number).comments[0]!.id}`;
    await forge.perform(subject, { type: "comment", id, body: "Two" });
    await forge.perform(subject, { type: "delete-comment", id });
  }
  await forge.perform(pull, { type: "request-review", reviewers: ["ana"] });
  await forge.perform(pull, { type: "approve", commit, body: approvalText("risk", commit) });
  await forge.perform(pull, { type: "set-status", commit, state: "success", description: "Fine" });
  await forge.pull(number);
  await forge.perform(pull, { type: "withdraw-approval", how: "dismiss", reviews: [], commit, body: "No" });
  await Promise.all([
    forge.change(pull),
    forge.linkedIssues(pull),
    forge.files(commit).read("README.md"),
    forge.people(["ana", "out"], { busy: true }),
    forge.teams(["acme/web", "acme/missing", "@@maintainer"], { members: true }),
    forge.logins([{ email: "ana", commit }, { email: `${fake.idOf("ana")}-ana@users.noreply.127.0.0.1` }]),
    forge.workload(),
    forge.latestOpen(),
    extras.records({ since: fake.tick(), limit: 9 }),
  ]);
  await forge.perform(pull, { type: "merge", commit, method: "squash" });
  await extras.landing(pull);
  fake.settings.mergeTrains = true;
  fake.advance({ "a.md": "1\n" }, { branch: "next" });
  const next = await forge.pull(
    (await extras.openPull({ head: "next", base: "main", title: "Next", body: "" })).number,
  );
  await (await client()).perform(next, { type: "merge", commit: next.head.commit, method: "merge" });
  return { exchanges, queries: new Set<string>(fake.server.requests.flatMap(({ json }) => json?.query ?? [])) };
}

test("the client uses every route that the fake has", async () => {
  expect([...new Set((await tour()).exchanges.map(({ route }) => route))].sort()).toEqual(Object.keys(ROUTES).sort());
});

test.runIf(graphql)("every query and mutation is valid in GitLab's GraphQL schema", async () => {
  const schema = buildSchema(readFileSync(graphql!, "utf8"), { assumeValid: true });
  const { queries } = await tour();
  expect(queries.size).toBe(6);
  expect([...queries].flatMap((query) => validate(schema, parseQuery(query)).map(String))).toEqual([]);
});

/** Where the description lags behind GitLab's own documentation of a route, or names the wrong entity. */
const KNOWN_GAPS = [
  // Added in 18.x. The client does without them.
  /\.(public_email|approved_at|collapsed|too_large) is not described$/,
  // Described as giving a note, and gives issues.
  /closes_issues body/,
  // The client takes any 2xx; a group that cannot be seen is a 404 on every route.
  /statuses\/\{sha\} does not answer 201$|members does not answer 404$/,
];

test.runIf(openapi)("routes, parameters and answers agree with GitLab's OpenAPI description", async () => {
  const spec = parse(readFileSync(openapi!, "utf8"), { uniqueKeys: false });
  const shape = (route: string) => route.replace(/\{\w+\}/g, "{}");
  const operations = new Map<string, any>(
    Object.entries<any>(spec.paths).flatMap(([path, methods]) =>
      Object.entries(methods).map(
        ([method, operation]) => [shape(`${method.toUpperCase()} ${path.replace("/api/v4", "")}`), operation] as const,
      ),
    ),
  );
  const resolve = (schema: any): any => (schema?.$ref ? spec.definitions[schema.$ref.split("/").at(-1)] : schema);

  function* faultsOf(value: any, given: any, at: string): Generator<string> {
    const schema = resolve(given);
    if (value === null || !schema) return;
    // The description often gives one item's schema for a list, and `string` for whatever has no stated type.
    if (Array.isArray(value)) for (const item of value) yield* faultsOf(item, schema.items ?? schema, at);
    else if (typeof value === "object" && schema.properties) {
      for (const [key, inner] of Object.entries(value))
        yield* schema.properties[key]
          ? faultsOf(inner, schema.properties[key], `${at}.${key}`)
          : [`${at}.${key} is not described`];
    } else if (schema.type !== "string" && schema.type?.replace("integer", "number") !== typeof value)
      yield `${at} is no ${schema.type}`;
  }

  const faults = new Set<string>();
  const covered = new Set<string>();
  for (const { route, params, status, body } of (await tour()).exchanges) {
    const operation = operations.get(shape(route));
    if (!operation) continue;
    covered.add(route);
    const described = Object.fromEntries(
      (operation.parameters ?? []).flatMap((one: any) =>
        one.in === "body" ? Object.entries(resolve(one.schema).properties) : [[one.name, one]],
      ),
    );
    for (const [name, value] of Object.entries(params))
      if (!(described[name]?.enum?.includes(value) ?? described[name])) faults.add(`${route} takes no such ${name}`);
    const response = operation.responses[status];
    if (!response) faults.add(`${route} does not answer ${status}`);
    else if (status < 300 && !Buffer.isBuffer(body))
      for (const fault of faultsOf(body, response.schema, `${route} body`)) faults.add(fault);
  }
  console.info(`${covered.size} of ${Object.keys(ROUTES).length} routes are described; ${faults.size} differences.`);
  expect(covered.size).toBeGreaterThan(20);
  expect([...faults].filter((fault) => !KNOWN_GAPS.some((gap) => gap.test(fault)))).toEqual([]);
});
