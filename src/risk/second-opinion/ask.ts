import { Anthropic, zodOutputFormat } from "../../libraries/anthropic.ts";
import { checkedOpinion, INSTRUCTIONS, type Opinion, opinionSchema } from "./opinion.ts";

const TIMEOUT_MS = 45_000;

export interface Service {
  readonly apiKey: string;
  readonly baseURL: string;
  readonly model: string;
}

/** Never the service's own words, which could repeat the key. */
function causeOf(error: unknown): string {
  if (error instanceof Anthropic.APIUserAbortError || error instanceof Anthropic.APIConnectionTimeoutError)
    return "the request timed out";
  if (error instanceof Anthropic.APIConnectionError) return "the service could not be reached";
  if (error instanceof Anthropic.APIError) return `the service answered with status ${error.status}`;
  return "the answer could not be read";
}

/** The opinion, or why there is none. */
export async function askModel(
  diff: string,
  { apiKey, baseURL, model }: Service,
  timeout = TIMEOUT_MS,
): Promise<Opinion | string> {
  try {
    const client = new Anthropic({ apiKey, authToken: null, baseURL, timeout, maxRetries: 1, logLevel: "off" });
    const message = await client.messages.parse(
      {
        model,
        max_tokens: 4_096,
        system: INSTRUCTIONS,
        messages: [{ role: "user", content: diff }],
        output_config: { format: zodOutputFormat(opinionSchema) },
      },
      { signal: AbortSignal.timeout(timeout) },
    );
    if (message.stop_reason === "refusal") return "the model declined";
    if (message.stop_reason !== "end_turn") return "the answer was cut short";
    return checkedOpinion.parse(message.parsed_output);
  } catch (error) {
    return causeOf(error);
  }
}
