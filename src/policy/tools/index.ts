import type { Reader } from "../reader.ts";

/** Other tools' formats. Where two disagree on a setting, the later wins. */
export const toolReaders: readonly Reader[] = [];
