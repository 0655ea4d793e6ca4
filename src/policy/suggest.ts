import { closest, distance } from "fastest-levenshtein";

/** A hint for a word that is not among the choices. */
export function suggest(word: string, choices: readonly string[]): string | undefined {
  if (choices.length === 0) return undefined;
  const plain = (text: string): string => text.toLowerCase().replace(/[_-]/g, "");
  const nearest = choices.find((choice) => plain(choice) === plain(word)) ?? closest(word, [...choices]);
  const near = distance(plain(word), plain(nearest)) <= Math.max(1, Math.ceil(word.length / 3));
  return near ? `did you mean "${nearest}"?` : `use one of ${choices.join(", ")}`;
}
