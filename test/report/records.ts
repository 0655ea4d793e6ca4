import type { PullRecord } from "../../src/forge/extras.ts";
import type { RequestEvent, Review } from "../../src/model/pull.ts";
import { reportOn } from "../../src/report/index.ts";

export const at = (hours: number) => new Date(Date.parse("2026-06-01") + hours * 3_600_000).toISOString();

export const ask = (name: string, hour: number, by = "cy", type: RequestEvent["type"] = "requested") => ({
  type,
  name,
  by,
  at: at(hour),
});

export const review = (author: string, hour: number, state: Review["state"] = "approved", body = "") => ({
  id: `${author}-${hour}`,
  author,
  state,
  body,
  at: at(hour),
});

export const recordWith = (given: Partial<PullRecord>): PullRecord => ({
  ...{ number: 1, title: "Tidy up", author: "cy", authorIsBot: false, state: "open", draft: false, createdAt: at(0) },
  ...{ labels: [], requested: [], requestEvents: [], reviews: [] },
  ...given,
});

/** Over the hours 0 to 100. */
export const reportOf = (records: PullRecord[]) =>
  reportOn({ repository: "acme/shop", window: { from: at(0), to: at(100) }, records, truncated: false, notes: [] });
