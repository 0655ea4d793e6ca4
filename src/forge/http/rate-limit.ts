import type { Answer } from "./exchange.ts";

/** What both forges ask for when they name no time. */
const UNSTATED_WAIT_MS = 60_000;

/** GraphQL reports a spent budget inside a 200. */
const isSpentGraphql = ({ status, body }: Answer): boolean =>
  status === 200 && /^\{"errors":\[\{"type":"RATE_LIMIT/.test(body.toString("utf8", 0, 64));

/** How long the forge wants to be left alone, or undefined if this answer is not a rate limit. */
export function rateLimitWait(answer: Answer): number | undefined {
  const { status, headers, body } = answer;
  if (status !== 403 && status !== 429 && !isSpentGraphql(answer)) return undefined;
  // The forge's own clock, as ours may be off.
  const now = Date.parse(headers.date ?? "") || Date.now();
  const after = headers["retry-after"];
  if (after) {
    const wait = /^[\d.]+$/.test(after) ? Number(after) * 1000 : Date.parse(after) - now;
    return Number.isNaN(wait) ? UNSTATED_WAIT_MS : Math.max(wait, 0);
  }
  const spent = (headers["x-ratelimit-remaining"] ?? headers["ratelimit-remaining"]) === "0";
  const reset = Number(headers["x-ratelimit-reset"] ?? headers["ratelimit-reset"]);
  if (spent && reset > 0) return Math.max(reset * 1000 - now, 0) + 1000;
  return status !== 403 || /rate limit/i.test(body.toString()) ? UNSTATED_WAIT_MS : undefined;
}
