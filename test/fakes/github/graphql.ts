import { buildSchema, type DocumentNode, executeSync, type GraphQLError, parse, validate, visit } from "graphql";
import { once, remembered } from "../../../src/once.ts";
import type { FakeRequest, Reply } from "../server.ts";
import { trimmed } from "./cached.ts";
import { root } from "./graph-root.ts";
import { type Hub, Refusal } from "./hub.ts";

const LACKING = {
  "github.com": [],
  ghes: ["stack"],
  "old-ghes": ["stack", "isInMergeQueue", "isMergeQueueEnabled", "changeType", "fullDatabaseId", "rules"],
} as Record<string, string[]>;
const ERROR_TYPES: Record<number, string> = { 403: "FORBIDDEN", 404: "NOT_FOUND" };

const schema = once(() => {
  const text = trimmed("@octokit/graphql-schema/schema.graphql", "", (whole) =>
    whole.replace(/"""[\s\S]*?"""/g, "").replace(/\s*\n\s*/g, "\n"),
  );
  return buildSchema(text, { assumeValid: true, assumeValidSDL: true, noLocation: true });
});

const checked = new Map<string, readonly GraphQLError[]>();

/** Queries that differ only in their numbers and commits are valid alike. */
function problemsOf(query: string, document: DocumentNode): readonly GraphQLError[] {
  const shape = query.replace(/\b(number: |after: "-?)\d+/g, "$1").replace(/"[0-9a-f]{40}"/g, "");
  return remembered(checked, shape, () => validate(schema(), document));
}

function lackingIn(document: DocumentNode, lacking: string[]) {
  const errors: object[] = [];
  if (lacking.length === 0) return errors;
  visit(document, {
    Field({ name: { value: fieldName } }) {
      if (lacking.includes(fieldName))
        errors.push({
          message: `Field '${fieldName}' doesn't exist on this type`,
          extensions: { code: "undefinedField", fieldName },
        });
    },
  });
  return errors;
}

/** Runs a query on GitHub's published schema. `report` gets an invalid query, or an answer that does not fit the schema. */
export function serveGraphql(
  hub: Hub,
  { json: { query, variables } }: FakeRequest,
  report: (problem: string) => void,
): Reply {
  const document = parse(query, { noLocation: true });
  const invalid = problemsOf(query, document);
  for (const { message } of invalid) report(`GraphQL: ${message}`);
  const rejected = [...invalid, ...lackingIn(document, LACKING[hub.settings.edition]!)];
  if (rejected.length > 0) return { status: 200, body: { errors: rejected } };

  const result = executeSync({ schema: schema(), document, rootValue: root(hub), variableValues: variables });
  const errors = result.errors?.map(({ message, path, originalError }) => {
    if (originalError instanceof Refusal)
      return { type: ERROR_TYPES[originalError.status] ?? "UNPROCESSABLE", path, message };
    report(`GraphQL at ${path?.join(".")}: ${message}`);
    return { path, message };
  });
  return { status: 200, body: { data: result.data, errors } };
}
