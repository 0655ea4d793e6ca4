import { ANY_CHAR, type CharClass, type Group, type Token } from "./shape.ts";

/** A place in one or more name patterns. Patterns that begin alike share their first places. */
export interface Place {
  readonly id: number;
  /** Reached from here without reading a character. */
  free?: Place[];
  classes?: { readonly accepts: CharClass; readonly to: Place }[];
  /** Where a star leads. */
  star?: Place;
}

const CODE_POINTS = 0x110000;

function inClass({ negated, ranges }: CharClass, code: number): boolean {
  return ranges.some(([low, high]) => low <= code && code <= high) !== negated;
}

/** Follows every way through its patterns at once, so no character is read twice. It cannot hold `!(…)`. */
export class Automaton {
  private count = 0;
  /** By place and code point. One map for all takes a fraction of the memory of one for each place. */
  private readonly letters = new Map<number, Place>();
  private readonly named = new Set<number>();
  private readonly classes = new Set<CharClass>();
  readonly start: Place = this.place();

  /** Adds a pattern, and returns the place where it has matched. */
  add(tokens: readonly Token[], from: Place = this.start): Place {
    return tokens.reduce<Place>((place, token) => this.extend(place, token), from);
  }

  /** These places, and all that they reach without reading. */
  reach(places: Iterable<Place>): Set<Place> {
    const reached = new Set(places);
    for (const place of reached) for (const next of place.free ?? []) reached.add(next);
    return reached;
  }

  read(places: Iterable<Place>, code: number): Set<Place> {
    const next: Place[] = [];
    for (const place of places) {
      const byLetter = this.letters.get(place.id * CODE_POINTS + code);
      if (byLetter) next.push(byLetter);
      for (const { accepts, to } of place.classes ?? []) if (inClass(accepts, code)) next.push(to);
    }
    return this.reach(next);
  }

  /** The same for characters that no pattern tells apart. */
  kindOf(code: number): string {
    if (this.named.has(code)) return `=${code}`;
    return [...this.classes].map((accepts) => Number(inClass(accepts, code))).join("");
  }

  private place(): Place {
    return { id: this.count++ };
  }

  private link(from: Place, to: Place = this.place()): Place {
    from.free ??= [];
    from.free.push(to);
    return to;
  }

  private extend(from: Place, token: Token): Place {
    if (typeof token === "number") {
      const key = from.id * CODE_POINTS + token;
      const to = this.letters.get(key) ?? this.place();
      this.letters.set(key, to);
      this.named.add(token);
      return to;
    }
    if (token === "star") {
      if (!from.star) {
        from.star = this.link(from);
        from.star.classes = [{ accepts: ANY_CHAR, to: from.star }];
      }
      return from.star;
    }
    if (token.kind !== "class") return this.group(from, token);
    this.classes.add(token);
    from.classes ??= [];
    const shared = from.classes.find(({ accepts, to }) => accepts === token && to !== from);
    const to = shared?.to ?? this.place();
    if (!shared) from.classes.push({ accepts: token, to });
    return to;
  }

  private group(from: Place, { kind, options }: Group): Place {
    const entry = this.link(from);
    const exit = this.place();
    for (const option of options) this.link(this.add(option, entry), exit);
    if (kind === "?" || kind === "*") this.link(entry, exit);
    if (kind === "+" || kind === "*") this.link(exit, entry);
    return this.link(exit);
  }
}
