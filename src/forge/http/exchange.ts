import type { IncomingMessage } from "node:http";

export interface HttpRequest {
  readonly method: string;
  readonly url: string;
  readonly headers?: Readonly<Record<string, string>>;
  readonly body?: string;
  /** It changes nothing, so it may be sent again. GET and HEAD always are; a GraphQL query has to say so. */
  readonly read?: boolean;
}

export interface Answer {
  readonly status: number;
  readonly url: string;
  /** By names in lower case. */
  readonly headers: Readonly<Record<string, string | undefined>>;
  readonly body: Buffer;
}

async function bodyOf(response: IncomingMessage): Promise<Buffer> {
  const chunks: Buffer[] = [];
  for await (const chunk of response) chunks.push(chunk);
  const body = Buffer.concat(chunks);
  const packed = response.headers["content-encoding"] === "gzip" && body.length > 0;
  return packed ? process.getBuiltinModule("node:zlib").gunzipSync(body) : body;
}

/**
 * One request and its whole answer, or a rejection: with the code ETIMEDOUT if that takes longer than `timeoutMs`.
 * Node's `fetch` is passed over because loading it costs more than a short run's own work.
 */
export function exchange({ method, url, headers, body }: HttpRequest, timeoutMs: number): Promise<Answer> {
  const { request } = process.getBuiltinModule(url.startsWith("https:") ? "node:https" : "node:http");
  const length = body === undefined ? {} : { "content-length": Buffer.byteLength(body) };
  let timer: NodeJS.Timeout;
  return new Promise<Answer>((done, fail) => {
    const sent = request(url, { method, headers: { "accept-encoding": "gzip", ...headers, ...length } }, (response) => {
      const received = Object.fromEntries(Object.entries(response.headers).map(([name, value]) => [name, `${value}`]));
      bodyOf(response).then((body) => done({ status: response.statusCode ?? 0, url, headers: received, body }), fail);
    });
    timer = setTimeout(() => {
      fail(Object.assign(new Error(`no answer within ${timeoutMs / 1000} s`), { code: "ETIMEDOUT" }));
      sent.destroy();
    }, timeoutMs);
    sent.on("error", fail).end(body);
  }).finally(() => clearTimeout(timer));
}
