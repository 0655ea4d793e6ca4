import { isEmail, type Name, toName } from "../model/names.ts";

// Single values as people write them. Each parser gives undefined for what it cannot read.

export function describe(value: unknown): string {
  if (value === null || value === undefined) return "nothing";
  if (typeof value === "object") return Array.isArray(value) ? "a list" : "a map";
  return JSON.stringify(value).slice(0, 60);
}

export const FLAG = /^(true|false|yes|no|on|off)$/i;
export const WHOLE_NUMBER = /^\s*\+?\d{1,9}(\.0+)?\s*$/;

export function parseFlag(written: string): boolean | undefined {
  return FLAG.test(written.trim()) ? /^(true|yes|on)$/i.test(written.trim()) : undefined;
}

export function parseWholeNumber(written: string): number | undefined {
  return WHOLE_NUMBER.test(written) ? Number(written) : undefined;
}

const HANDLE = /^@{1,2}[\p{L}\p{N}_][\p{L}\p{N}_.-]*(\[bot\]|(\/[\p{L}\p{N}_.-]+)*)$/u;

/** A login, team, role or address, with or without `@`. */
export function parseName(written: string): Name | undefined {
  const name = toName(written);
  // A full stop or full-width letters come from pasted prose, and no forge has such a name.
  if (name.endsWith(".") || name !== name.normalize("NFKC")) return undefined;
  return HANDLE.test(name) || (isEmail(name) && !/[\s,]/.test(name)) ? name : undefined;
}

const MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

/** Year, month and day, unless the spelling leaves them open. */
function dateParts(written: string): readonly (string | number | undefined)[] | undefined {
  const yearFirst =
    /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?:[T ]\d\d?:\d\d.*)?$/.exec(written) ?? /^(\d{4})(\d\d)(\d\d)$/.exec(written);
  if (yearFirst) return yearFirst.slice(1);
  const [, a, b, year] = /^(\d\d?)[-/.](\d\d?)[-/.](\d{4})$/.exec(written) ?? [];
  if (year) return Number(a) > 12 || Number(a) === Number(b) ? [year, b, a] : Number(b) > 12 ? [year, a, b] : undefined;
  const month = MONTHS.findIndex((short) => new RegExp(`\\b${short}[a-z]*\\b`, "i").test(written));
  const numbers = written.match(/\d+/g) ?? [];
  if (month < 0 || numbers.length !== 2) return undefined;
  return [numbers.find((part) => part.length === 4), month + 1, numbers.find((part) => part.length <= 2)];
}

/** A day in any spelling that is not ambiguous, as YYYY-MM-DD. */
export function parseDay(written: string): string | undefined {
  const iso = dateParts(written.trim())
    ?.map((part) => String(part).padStart(2, "0"))
    .join("-");
  const time = Date.parse(`${iso}T00:00:00Z`);
  return iso && !Number.isNaN(time) && new Date(time).toISOString().startsWith(iso) ? iso : undefined;
}
