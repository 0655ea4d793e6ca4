import type { Reader } from "../reader.ts";
import { autoAssignReader } from "./auto-assign/index.ts";
import { autoRequestReviewReader } from "./auto-request-review/index.ts";
import { modulesReader } from "./modules/index.ts";
import { responsibilityReader } from "./responsibility.ts";
import { reviewerConfigReader } from "./reviewer-config/index.ts";
import { teleportReader } from "./teleport/index.ts";

/** Other tools' formats. Those that top up to a total come last, so that they count whom the others ask. */
export const toolReaders: readonly Reader[] = [
  teleportReader,
  autoRequestReviewReader,
  autoAssignReader,
  modulesReader,
  reviewerConfigReader,
  responsibilityReader,
];
