import { Ajv } from "ajv";
import formats from "ajv-formats";
import { trimmed } from "./cached.ts";

export const BELOW = "/repos/{owner}/{repo}";

/** Keeps these routes and what they refer to, without prose. */
function trim(whole: string, routes: string[]): string {
  const description = JSON.parse(whole);
  const schemas: Record<string, unknown> = {};
  const clean = (node: any, isMap = false): any => {
    if (Array.isArray(node)) return node.map((item) => clean(item));
    if (!node || typeof node !== "object") return node;
    if (node.$ref) {
      const [, , kind, name] = node.$ref.split("/");
      if (kind !== "schemas") return clean(description.components[kind][name]);
      if (!(name in schemas)) {
        schemas[name] = {};
        schemas[name] = clean(description.components.schemas[name]);
      }
      return { $ref: name };
    }
    const kept = Object.entries(node).filter(
      ([key]) => isMap || !/^(description|examples?|title|discriminator|x-.*)$/.test(key),
    );
    const result = Object.fromEntries(kept.map(([key, value]) => [key, clean(value, !isMap && key === "properties")]));
    // JSON Schema has no `nullable` without a type, and none that reaches into an `enum`.
    const { nullable, ...rest } = result;
    return isMap || !nullable || (rest.type && !rest.enum) ? result : { anyOf: [rest, { type: "null" }] };
  };
  const operations = routes.flatMap((route) => {
    const [method, path] = route.split(" ");
    const operation = description.paths[BELOW + path]?.[method!.toLowerCase()];
    return operation ? [[route, clean(operation)]] : [];
  });
  return JSON.stringify({ operations: Object.fromEntries(operations), schemas });
}

const BLANKS: Record<string, unknown> = {
  uri: "http://127.0.0.1/",
  "date-time": "2020-01-01T00:00:00Z",
  email: "a@example.com",
  string: "",
  integer: 0,
  number: 0,
  boolean: false,
};
const json = (part: any) => part?.content?.["application/json"]?.schema;

/** One of GitHub's published descriptions of its REST API. Each check gives what is wrong, in words. */
export class Description {
  private readonly operations: Record<string, any>;
  private readonly schemas: Record<string, any>;
  private readonly ajv = new Ajv({
    strict: false,
    inlineRefs: false,
    validateSchema: false,
    meta: false,
    logger: false,
    code: { optimize: false },
  });

  constructor(file: string, routes: string[]) {
    const text = trimmed(`@octokit/openapi/generated/${file}.json`, `${routes} ${trim}`, (whole) =>
      trim(whole, routes),
    );
    ({ operations: this.operations, schemas: this.schemas } = JSON.parse(text));
    (formats as any)(this.ajv);
    for (const [name, schema] of Object.entries(this.schemas)) this.ajv.addSchema(schema, name);
  }

  has(route: string): boolean {
    return route in this.operations;
  }

  checkRequest(
    route: string,
    values: { path: Record<string, string>; query: Record<string, string> },
    body: unknown,
  ): string[] {
    const { parameters = [], requestBody } = this.operations[route];
    const problems = (["path", "query"] as const).flatMap((place) =>
      Object.entries(values[place]).flatMap(([name, text]) => {
        const schema = parameters.find((parameter: any) => parameter.name === name && parameter.in === place)?.schema;
        if (!schema) return [`there is no parameter ${name}`];
        // GitHub's search syntax for dates is described as a plain date.
        if (name === "created") return [];
        const typed = ["integer", "boolean"].includes(schema.type) && /^(\d+|true|false)$/.test(text);
        return this.check(schema, typed ? JSON.parse(text) : text, name);
      }),
    );
    const schema = json(requestBody);
    if (body === undefined) return requestBody?.required ? [...problems, "the body is missing"] : problems;
    if (!schema) return [...problems, "it takes no body"];
    this.fill(schema, body, "body", problems);
    return [...problems, ...this.check(schema, body, "body")];
  }

  /** The fake states only the fields that mean something in it. The other required ones are filled in blank. */
  complete(route: string, status: number, given: unknown): { body: unknown; problems: string[] } {
    const response = this.operations[route].responses[status];
    const schema = json(response);
    if (!schema)
      return {
        body: given,
        problems: response && given === undefined ? [] : [`no such answer with status ${status} is described`],
      };
    const problems: string[] = [];
    const body = this.fill(schema, given, "answer", problems);
    return { body, problems: [...problems, ...this.check(schema, body, "answer")] };
  }

  private check(schema: object, value: unknown, name: string): string[] {
    const validate = this.ajv.compile(schema);
    return validate(value) ? [] : [this.ajv.errorsText(validate.errors, { dataVar: name })];
  }

  private resolved(given: any, value: any): any {
    const schema = given.$ref ? this.schemas[given.$ref] : given;
    if (schema.properties || !(schema.oneOf ?? schema.anyOf ?? schema.allOf)) return schema;
    if (value === undefined && schema.anyOf?.some(({ type }: any) => type === "null")) return { nullable: true };
    const branches = (schema.oneOf ?? schema.anyOf ?? schema.allOf).map((branch: any) => this.resolved(branch, value));
    const fits = ({ type, properties = {}, required = [] }: any, whole: boolean) =>
      Array.isArray(value)
        ? type === "array"
        : type !== "array" &&
          Object.keys(Object(value)).every((key) => key in properties) &&
          (!whole || required.every((key: string) => key in Object(value)));
    return (
      branches.find((branch: any) => fits(branch, true)) ??
      branches.find((branch: any) => fits(branch, false)) ??
      branches[0]
    );
  }

  private fill(given: any, value: any, at: string, problems: string[]): unknown {
    if (value !== undefined && (value === null || typeof value !== "object")) return value;
    const schema = this.resolved(given, value);
    if (Array.isArray(value)) return value.map((item) => this.fill(schema.items ?? {}, item, `${at}[]`, problems));
    if (value === undefined && schema.nullable) return null;
    if (value === undefined && schema.type !== "object")
      return schema.type === "array" ? [] : (schema.enum?.[0] ?? BLANKS[schema.format] ?? BLANKS[schema.type]);
    const stated = Object.keys(value ?? {}).filter((key) => value[key] !== undefined);
    for (const key of stated) if (!schema.properties?.[key]) problems.push(`${at}.${key} is not described`);
    const keys = [...new Set([...stated, ...(schema.required ?? [])])];
    return Object.fromEntries(
      keys.map((key) => [key, this.fill(schema.properties?.[key] ?? {}, value?.[key], `${at}.${key}`, problems)]),
    );
  }
}
