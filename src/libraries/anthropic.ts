export { Anthropic } from "@anthropic-ai/sdk";
export { zodOutputFormat } from "@anthropic-ai/sdk/helpers/zod";
