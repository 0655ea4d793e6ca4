import { setTimeout as sleep } from "node:timers/promises";
import type { ActionOf } from "../model/actions.ts";
import type { Facts } from "../model/facts.ts";
import { slackMessage } from "../render/slack.ts";

const TIMEOUT_MS = 10_000;
const LONGEST_WAIT_SECONDS = 5;

/** The webhook's URL is a secret, so no error from here quotes it or what `fetch` said. */
export async function tellSlack(webhook: string, action: ActionOf<"notify">, facts: Facts): Promise<void> {
  const post = (): Promise<Response> =>
    fetch(webhook, {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify(slackMessage(action, facts)),
      redirect: "error",
      signal: AbortSignal.timeout(TIMEOUT_MS),
    }).catch(() => {
      throw new Error("Slack could not be reached; check SLACK_WEBHOOK_URL");
    });

  let response = await post();
  // Only a 429 is sure not to have been posted.
  if (response.status === 429) {
    await sleep(Math.min(Number(response.headers.get("retry-after") ?? 1) || 0, LONGEST_WAIT_SECONDS) * 1000);
    response = await post();
  }
  const said = await response.text().catch(() => "");
  if (!response.ok) throw new Error(`Slack answered ${response.status}${/^\w{1,40}$/.test(said) ? ` ${said}` : ""}`);
}
