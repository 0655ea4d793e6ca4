import { execFile } from "node:child_process";
import { CLEAN_ENV } from "../support/environment.ts";
import type { FakeRequest, Reply } from "./server.ts";
import type { World } from "./world.ts";

/** Answers a request whose `git` is set, through `git http-backend`. The token is the password of Basic authentication. */
export async function serveGit(world: World, request: FakeRequest, { token = "", mayPush = true }): Promise<Reply> {
  const { method, path, query, headers, body } = request;
  const [, repository, service] = /^\/(.+?)(?:\.git)?\/(info\/refs|git-[a-z]+-pack)$/.exec(path) ?? [];
  const credentials = Buffer.from(/^basic (.*)/i.exec(headers.authorization ?? "")?.[1] ?? "", "base64").toString();
  if (!credentials.endsWith(`:${token}`))
    return { status: 401, headers: { "www-authenticate": 'Basic realm="fake"' }, body: "Authentication failed\n" };
  if (repository?.toLowerCase() !== world.repository.toLowerCase())
    return { status: 404, body: "Repository not found.\n" };
  if (!mayPush && (query.get("service") ?? service) === "git-receive-pack")
    return {
      status: 403,
      headers: { "content-type": "text/plain" },
      body: "Write access to repository not granted.\n",
    };

  const env = {
    ...CLEAN_ENV,
    GIT_PROJECT_ROOT: world.git.dir,
    GIT_HTTP_EXPORT_ALL: "1",
    GIT_PROTOCOL: String(headers["git-protocol"] ?? ""),
    PATH_INFO: `/${service}`,
    QUERY_STRING: query.toString(),
    REQUEST_METHOD: method,
    CONTENT_TYPE: headers["content-type"] ?? "",
    CONTENT_LENGTH: String(body.length),
    HTTP_CONTENT_ENCODING: headers["content-encoding"] ?? "",
  };
  const output = await new Promise<Buffer>((done) => {
    const child = execFile("git", ["http-backend"], { env, encoding: "buffer", maxBuffer: 1 << 30 }, (_, out) =>
      done(out),
    );
    child.stdin?.on("error", () => {}).end(body);
  });
  if (service === "git-receive-pack") world.receivePush();

  const split = output.indexOf("\r\n\r\n");
  const lines = output.toString("latin1", 0, split).toLowerCase().split("\r\n");
  const { status = "200", ...rest } = Object.fromEntries(lines.map((line) => line.split(": ")));
  return { status: Number.parseInt(status, 10), headers: rest, body: output.subarray(split + 4) };
}
