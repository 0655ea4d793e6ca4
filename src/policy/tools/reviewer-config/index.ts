import { firstFile, type Reader } from "../../reader.ts";
import { inRepository } from "../common.ts";
import type { ToolInputs } from "../inputs.ts";

const placeOf = ({ reviewerConfig }: ToolInputs): string => inRepository(reviewerConfig ?? "reviewer-config.json");

export const reviewerConfigReader: Reader = {
  paths: (_, inputs) => [placeOf(inputs)],
  async read(context) {
    const { reviewerConfig, maxReviewLoad } = context.inputs;
    const place = placeOf(context.inputs);
    const found = await firstFile(context.files, [place]);
    if (!(found ?? reviewerConfig ?? maxReviewLoad)) return undefined;
    return (await import("./compile.ts")).compileRoster(place, found, context);
  },
};
