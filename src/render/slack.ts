import type { ActionOf } from "../model/actions.ts";
import type { Facts } from "../model/facts.ts";
import { oneLine, slack } from "./escape.ts";
import { clipped } from "./words.ts";

/** Slack's markup has no escape for `*` or `_`, so users' words go into plain text alone. */
export function slackMessage({ tier, text }: ActionOf<"notify">, { subject, repository }: Facts): object {
  const label = `${repository}#${subject.number}`;
  const title = clipped(oneLine(subject.title), 300) || "(no title)";
  const news = `${tier ? `Risk: ${tier}. ` : ""}${oneLine(text)}.`;
  const link = subject.url ? `<${slack(subject.url)}|${slack(label)}>` : slack(label);
  const plain = (words: string): object => ({
    type: "section",
    text: { type: "plain_text", text: slack(words), emoji: false },
  });
  return {
    text: `${link} ${slack(title)}: ${slack(news)}`,
    mrkdwn: false,
    blocks: [{ type: "section", text: { type: "mrkdwn", text: link, verbatim: true } }, plain(title), plain(news)],
  };
}
