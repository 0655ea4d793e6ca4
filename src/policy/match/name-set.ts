import { remembered } from "../../once.ts";
import { Automaton, type Place } from "./automaton.ts";
import { isNegation, negationTest } from "./negation.ts";
import type { WildName } from "./shape.ts";

interface Exit<Value> {
  readonly dots: boolean;
  readonly value: Value;
}

/** A set of places that some name has led to, with the ways out that have been taken so far. */
interface State<Value> {
  readonly places: readonly Place[];
  readonly exits: readonly Exit<Value>[];
  readonly next: Map<number, State<Value>>;
}

/** Some patterns have exponentially many states. Past this many remembered places, they are worked out anew. */
const MAX_REMEMBERED = 200_000;
const DOT = 0x2e;

/** Many patterns for one name, matched together at one look-up for each character. */
export class NameSet<Value> {
  private readonly automaton = new Automaton();
  private readonly exits = new Map<Place, Exit<Value>[]>();
  private readonly negations: (Exit<Value> & { test(name: string): boolean })[] = [];
  private readonly states = new Map<string, State<Value>>();
  private remembered = 0;
  private first: State<Value> | undefined;

  /** The value that this pattern leads to. Equal patterns share one. All are added before the first match. */
  add({ tokens, dots }: WildName, create: () => Value): Value {
    if (tokens.some(isNegation)) {
      const value = create();
      this.negations.push({ dots, value, test: negationTest(tokens) });
      return value;
    }
    const exits = remembered(this.exits, this.automaton.add(tokens), () => []);
    const shared = exits.find((exit) => exit.dots === dots);
    const value = shared ? shared.value : create();
    if (!shared) exits.push({ dots, value });
    return value;
  }

  match(name: string, found: (value: Value) => void): void {
    this.first ??= this.stateOf(this.automaton.reach([this.automaton.start]));
    let state = this.first;
    for (let at = 0; at < name.length && state.places.length > 0; at++) {
      const code = name.codePointAt(at) ?? 0;
      if (code > 0xffff) at++;
      state = state.next.get(code) ?? this.explore(state, code);
    }
    const visible = name.charCodeAt(0) !== DOT;
    for (const { dots, value } of state.exits) if (dots || visible) found(value);
    for (const { dots, value, test } of this.negations) if ((dots || visible) && test(name)) found(value);
  }

  private explore(from: State<Value>, code: number): State<Value> {
    if (this.remembered++ > MAX_REMEMBERED) {
      this.states.clear();
      this.first = undefined;
      this.remembered = 0;
    }
    const to = this.stateOf(this.automaton.read(from.places, code));
    from.next.set(code, to);
    return to;
  }

  private stateOf(reached: ReadonlySet<Place>): State<Value> {
    const places = [...reached].sort((a, b) => a.id - b.id);
    return remembered(this.states, places.map(({ id }) => id).join(), () => {
      this.remembered += places.length + 8;
      return { places, exits: places.flatMap((place) => this.exits.get(place) ?? []), next: new Map() };
    });
  }
}
