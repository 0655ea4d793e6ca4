/** One pattern that matches wherever any of these does. Their own flags are dropped. */
export function eitherOf(patterns: readonly RegExp[], flags: string): RegExp {
  return new RegExp(patterns.map(({ source }) => source).join("|"), flags);
}
