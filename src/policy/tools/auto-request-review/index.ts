import { firstFile, type Reader } from "../../reader.ts";
import { inRepository } from "../common.ts";
import type { ToolInputs } from "../inputs.ts";

const placeOf = ({ requestReviewConfig }: ToolInputs): string =>
  inRepository(requestReviewConfig ?? ".github/auto_request_review.yml");

export const autoRequestReviewReader: Reader = {
  paths: (_, inputs) => [placeOf(inputs)],
  async read(context) {
    const { requestReviewConfig, useLocal, validateAll } = context.inputs;
    const place = placeOf(context.inputs);
    const found = await firstFile(context.files, [place]);
    if (!(found ?? requestReviewConfig ?? useLocal ?? validateAll)) return undefined;
    return (await import("./compile.ts")).compileRequestReview(place, found, context);
  },
};
