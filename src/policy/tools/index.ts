import type { Reader } from "../reader.ts";
import { autoRequestReviewReader } from "./auto-request-review/index.ts";

/** Other tools' formats. Where two disagree on a setting, the later wins. */
export const toolReaders: readonly Reader[] = [autoRequestReviewReader];
