import { STAND_IN } from "../model/names.ts";

/** "12,345". `toLocaleString` would load the locale data, which takes longer than all the rest of the wording. */
function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** "1 file", "2 files". */
export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** "a", "a and b", "a, b and 3 more". */
export function listed(items: readonly string[], most: number, conjunction = "and"): string {
  const shown = items.length > most ? [...items.slice(0, most), `${items.length - most} more`] : items;
  return shown.length > 1 ? `${shown.slice(0, -1).join(", ")} ${conjunction} ${shown.at(-1)}` : shown.join("");
}

/** "a", "a (like b)", "a (like 3 more)": what follows can then speak of one. */
export function firstAndLike([first = "", ...rest]: readonly string[]): string {
  return rest.length === 0 ? first : `${first} (like ${rest.length === 1 ? rest[0] : `${rest.length} more`})`;
}

export function clipped(text: string, most: number): string {
  return text.length <= most ? text : `${text.slice(0, most - 3).replace(/[\uD800-\uDBFF]$/, "")}...`;
}

/** "@ana or @bo", "2 of @acme/pay". */
export function needText(
  need: { anyOf: readonly string[]; approvals: number },
  show: (name: string) => string = String,
): string {
  const { anyOf, approvals } = need;
  if (anyOf.includes(STAND_IN.anyone))
    return approvals === 1 ? "anyone with write access" : `${approvals} people with write access`;
  return approvals === 1 ? listed(anyOf.map(show), 6, "or") : `${approvals} of ${listed(anyOf.map(show), 6)}`;
}
