import pLimit from "p-limit";
import type { Environment } from "../../environment.ts";
import { ForgeError, InputError, messageOf } from "../../model/errors.ts";
import type { Connection } from "../connect.ts";
import { type Answer, exchange, type HttpRequest } from "./exchange.ts";
import { rateLimitWait } from "./rate-limit.ts";

export type { Answer, HttpRequest };

const DEFAULT_TIMEOUT_SECONDS = 30;
const MAX_AT_ONCE = 16;
/** The pauses between the tries of a read. */
const BACK_OFF_MS = [100, 500, 2000];
/** One request waits out rate limits for this long in all, and this often. */
const MAX_WAIT_MS = 120_000;
const MAX_WAITS = 5;
const MAX_REDIRECTS = 3;

const sleep = (ms: number): Promise<void> => new Promise((done) => setTimeout(done, ms));

function timeoutOf({ USHER_TIMEOUT }: Environment): number {
  const seconds = Number(USHER_TIMEOUT || DEFAULT_TIMEOUT_SECONDS);
  if (seconds > 0 && seconds <= 86_400) return seconds * 1000;
  throw new InputError(`USHER_TIMEOUT is "${USHER_TIMEOUT}"; give the seconds to wait for one answer, such as 30.`);
}

/** The URL that an answer's `Link` header gives for this relation. */
export function linkOf(headers: Answer["headers"], relation: "next" | "last"): string | undefined {
  return new RegExp(`<([^>]*)>;\\s*rel="${relation}"`).exec(headers.link ?? "")?.[1];
}

/** The way to one forge's API, with the retry policy that all clients share. */
export class Http {
  private readonly origins: ReadonlySet<string>;
  private readonly host: string;
  private readonly token: string;
  private readonly headers: Readonly<Record<string, string>>;
  private readonly timeoutMs: number;
  private readonly limit = pLimit(MAX_AT_ONCE);
  /** A rate limit holds for every request, not just the one that met it. */
  private quietUntil = 0;

  /** `headers` go with every request, and carry the token. */
  constructor({ address, token, env }: Connection, headers: Readonly<Record<string, string>> = {}) {
    const urls = [address.apiUrl, address.graphqlUrl].filter((url) => URL.canParse(url));
    this.origins = new Set(urls.map((url) => new URL(url).origin));
    this.host = new URL(address.apiUrl).host;
    this.token = token;
    this.headers = { "user-agent": "pr-usher", ...headers };
    this.timeoutMs = timeoutOf(env);
  }

  /** A forge's own words, fit for an error: short, on one line, and without the token. */
  quote(text: string): string {
    return text.replaceAll(this.token, "***").replace(/\s+/g, " ").trim().slice(0, 300);
  }

  /**
   * Gives any answer below 500 that is no rate limit. Otherwise it throws a `ForgeError`: with 429 for a limit that was
   * not outwaited, with the 5xx, or with no status if no answer came. A write is sent again only after a rate limit or
   * a redirect, both of which say that it was not carried out.
   */
  async send(request: HttpRequest): Promise<Answer> {
    const read = request.read ?? ["GET", "HEAD"].includes(request.method);
    const pauses = read ? [...BACK_OFF_MS] : [];
    let { url } = request;
    let [waited, waits, redirects] = [0, 0, 0];
    for (;;) {
      const answer = await this.attempt({ ...request, url });
      if (answer instanceof Error || answer.status >= 500) {
        const pause = pauses.shift();
        if (pause === undefined) throw this.failure(answer, read);
        await sleep(pause);
        continue;
      }
      const wait = rateLimitWait(answer);
      const { location } = answer.headers;
      if (wait !== undefined) {
        waited += wait;
        if (waited > MAX_WAIT_MS || ++waits > MAX_WAITS) throw this.limited(wait);
        this.quietUntil = Math.max(this.quietUntil, Date.now() + wait);
      } else if (location && (read ? [301, 302, 303, 307, 308] : [307, 308]).includes(answer.status)) {
        if (++redirects > MAX_REDIRECTS || !URL.canParse(location, url))
          throw new ForgeError(`${this.host} keeps redirecting; check the address of its API.`);
        url = new URL(location, url).href;
      } else return answer;
    }
  }

  private attempt(request: HttpRequest): Promise<Answer | Error> {
    const origin = URL.canParse(request.url) ? new URL(request.url).origin : "an address that is no URL";
    if (!this.origins.has(origin))
      throw new ForgeError(
        `${this.host} points to ${origin}, where the token may not go; check the address of its API.`,
      );
    return this.limit(async () => {
      while (Date.now() < this.quietUntil) await sleep(this.quietUntil - Date.now());
      return exchange({ ...request, headers: { ...request.headers, ...this.headers } }, this.timeoutMs).catch(
        (error: unknown) => new Error(messageOf(error) || String(Object(error).code)),
      );
    });
  }

  private failure(cause: Answer | Error, read: boolean): ForgeError {
    const cure = read ? "try again later" : "the write may or may not have been made, and the next run will settle it";
    return cause instanceof Error
      ? new ForgeError(`Cannot get an answer from ${this.host} (${this.quote(cause.message)}); ${cure}.`)
      : new ForgeError(`${this.host} failed with status ${cause.status}; ${cure}.`, cause.status);
  }

  private limited(wait: number): ForgeError {
    const minutes = Math.max(1, Math.ceil(wait / 60_000));
    return new ForgeError(`The token's rate limit at ${this.host} is used up; run again in ${minutes} min.`, 429);
  }
}
