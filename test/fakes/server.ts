import { createServer, type IncomingHttpHeaders, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";

export interface FakeRequest {
  /** From 1, since the log was last cleared. */
  index: number;
  method: string;
  /** As sent, not decoded. */
  path: string;
  query: URLSearchParams;
  headers: IncomingHttpHeaders;
  body: Buffer;
  /** The body, if it is JSON. */
  json: any;
  /** It belongs to a fetch or a push. */
  git: boolean;
  /** It means to change something: not a GET, a GraphQL query or a fetch. */
  write: boolean;
  /** One more than the latest round that had been answered when it came. */
  round: number;
  status?: number;
}

/** A `body` that is no Buffer or string is sent as JSON. */
export interface Reply {
  status: number;
  headers?: Record<string, string>;
  body?: unknown;
}

/** Before `502-after`, `hang-after` and `cut-off` the request takes effect; before the others it does not. */
export const FAULTS = ["500", "502-after", "403-retry", "429-retry", "hang", "hang-after", "reset", "cut-off"] as const;
export type Fault = (typeof FAULTS)[number];

/** Runs before a request is handled. It may change the world, wait, or give a fault or a whole reply. */
export type Hook = (request: FakeRequest) => Fault | Reply | undefined | Promise<Fault | Reply | undefined>;

const limited = (status: number): Reply => ({
  status,
  headers: { "retry-after": "0" },
  body: { message: "You have exceeded a secondary rate limit." },
});
const CANNED: Partial<Record<Fault, Reply>> = {
  "500": { status: 500, body: { message: "Server Error" } },
  "502-after": { status: 502, headers: { "content-type": "text/html" }, body: "<h1>Bad Gateway</h1>" },
  "403-retry": limited(403),
  "429-retry": limited(429),
};

function parsed(body: Buffer): unknown {
  try {
    return JSON.parse(body.toString());
  } catch {
    return undefined;
  }
}

/** HTTP on loopback, with a log, latency and faults. */
export class FakeServer {
  url = "";
  latency = 0;
  requests: FakeRequest[] = [];
  hook?: Hook;
  /** Broken contracts, and crashes of the fake itself. `stop` throws them, so that they fail the test. */
  violations: string[] = [];
  private answeredRound = 0;
  private readonly faults = new Map<number, Fault>();
  private readonly handle: (request: FakeRequest) => Reply | Promise<Reply>;
  private readonly http = createServer((incoming, response) =>
    this.serve(incoming, response).catch(() => response.destroy()),
  );

  constructor(handle: (request: FakeRequest) => Reply | Promise<Reply>) {
    this.handle = handle;
  }

  async start({ latency = 0, port = 0 } = {}): Promise<this> {
    this.latency = latency;
    this.http.keepAliveTimeout = 600_000;
    await new Promise<void>((done) => this.http.listen(port, "127.0.0.1", done));
    this.url = `http://127.0.0.1:${(this.http.address() as AddressInfo).port}`;
    return this;
  }

  async stop(): Promise<void> {
    this.http.closeAllConnections();
    await new Promise((done) => this.http.close(done));
    if (this.violations.length > 0) throw new Error(`The fake saw:\n${this.violations.join("\n")}`);
  }

  get writes(): FakeRequest[] {
    return this.requests.filter((request) => request.write);
  }

  /** The longest chain of requests of which each came after the one before was answered. It needs some latency. */
  get roundTrips(): number {
    return this.requests.reduce((most, { round }) => Math.max(most, round), 0);
  }

  /** Spoils the request with this index. */
  fail(index: number, fault: Fault): void {
    this.faults.set(index, fault);
  }

  /** Forgets the log, the faults and the hook. */
  clear(): void {
    this.requests = [];
    this.answeredRound = 0;
    this.faults.clear();
    this.hook = undefined;
  }

  private async receive(incoming: IncomingMessage): Promise<FakeRequest> {
    const round = this.answeredRound + 1;
    const body = Buffer.concat(await incoming.toArray());
    const { pathname: path, searchParams: query } = new URL(incoming.url ?? "/", this.url);
    const { method = "GET", headers } = incoming;
    const git = /\/(info\/refs|git-upload-pack|git-receive-pack)$/.test(path);
    const json: any = git || body.length === 0 ? undefined : parsed(body);
    const asks = path.endsWith("/graphql") ? !/^\s*mutation/.test(json?.query) : path.endsWith("/git-upload-pack");
    const write = method !== "GET" && method !== "HEAD" && !asks;
    const request = { index: this.requests.length + 1, method, path, query, headers, body, json, git, write, round };
    this.requests.push(request);
    return request;
  }

  private async answer(request: FakeRequest): Promise<Reply> {
    try {
      return await this.handle(request);
    } catch (error) {
      this.violations.push(`${request.method} ${request.path}: ${(error as Error).stack}`);
      return { status: 400, body: { message: `The fake failed: ${(error as Error).message}` } };
    }
  }

  private async serve(incoming: IncomingMessage, response: ServerResponse): Promise<void> {
    const request = await this.receive(incoming);
    const delay = this.latency > 0 ? sleep(this.latency) : undefined;
    const given = (await this.hook?.(request)) ?? this.faults.get(request.index);
    const fault = typeof given === "string" ? given : undefined;
    const handled = !given || fault?.endsWith("-after") || fault === "cut-off" ? await this.answer(request) : undefined;
    await delay;
    if (fault?.startsWith("hang")) return;
    if (fault === "reset") return void response.destroy();

    const { status, headers, body = "" } = (fault && CANNED[fault]) ?? handled ?? (given as Reply);
    const plain = typeof body === "string" || Buffer.isBuffer(body);
    const bytes = Buffer.from(plain ? body : JSON.stringify(body));
    request.status = status;
    if (this.requests[request.index - 1] === request) this.answeredRound = Math.max(this.answeredRound, request.round);
    const type = plain ? {} : { "content-type": "application/json; charset=utf-8" };
    if (fault === "cut-off" && bytes.length === 0) return void response.destroy();
    response.writeHead(status, { ...type, "content-length": bytes.length, ...headers });
    if (fault === "cut-off") response.write(bytes.subarray(0, bytes.length >> 1), () => response.destroy());
    else response.end(bytes);
  }
}
