import { remembered } from "../../once.ts";
import { Automaton, type Place } from "./automaton.ts";
import { isNegation, negationTest } from "./negation.ts";
import type { WildName } from "./shape.ts";

interface Exit<Value> {
  readonly dots: boolean;
  readonly value: Value;
}

/** Some patterns have exponentially many states. Past this many remembered places and ways, all are worked out anew. */
const MAX_REMEMBERED = 1_000_000;
const ASCII = 128;
const DOT = 0x2e;

// States are numbered. The first two are always these, and 0 stands for a way that has not been taken yet.
const DEAD = 1;
const START = 2;

/** Many patterns for one name, matched together at one look-up for each character. */
export class NameSet<Value> {
  private readonly automaton = new Automaton();
  private readonly exits = new Map<Place, Exit<Value>[]>();
  private readonly negations: (Exit<Value> & { test(name: string): boolean })[] = [];
  /** Each set of places that some name has led to. */
  private states: { readonly places: readonly Place[]; readonly exits: readonly Exit<Value>[] }[] = [];
  private readonly numbers = new Map<string, number>();
  /** The next state, in a row for each state and a column for each kind of ASCII character. */
  private ways = new Int32Array();
  private columns = new Uint8Array();
  private width = 0;
  private readonly otherWays = new Map<string, number>();
  private remembered = 0;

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
    if (this.width === 0) this.prepare();
    const { columns, width } = this;
    let state = START;
    for (let at = 0; at < name.length && state !== DEAD; at++) {
      const unit = name.charCodeAt(at);
      if (unit < ASCII) state = this.ways[state * width + (columns[unit] ?? 0)] || this.explore(state, unit);
      else {
        const code = name.codePointAt(at) ?? unit;
        if (code > 0xffff) at++;
        state = this.otherWays.get(`${state} ${code}`) ?? this.explore(state, code);
      }
    }
    const exits = this.states[state]?.exits ?? [];
    if (exits.length + this.negations.length === 0) return;
    const visible = name.charCodeAt(0) !== DOT;
    for (const { dots, value } of exits) if (dots || visible) found(value);
    for (const { dots, value, test } of this.negations) if ((dots || visible) && test(name)) found(value);
  }

  private prepare(): void {
    const kinds = new Map<string, number>();
    this.columns = new Uint8Array(ASCII).map((_, code) =>
      remembered(kinds, this.automaton.kindOf(code), () => kinds.size),
    );
    this.width = kinds.size;
    this.forget();
  }

  private forget(): void {
    this.numbers.clear();
    this.otherWays.clear();
    this.states = [{ places: [], exits: [] }];
    this.ways = new Int32Array();
    this.remembered = 0;
    this.stateOf([]);
    this.stateOf(this.automaton.reach([this.automaton.start]));
  }

  private explore(from: number, code: number): number {
    const reached = this.automaton.read(this.states[from]?.places ?? [], code);
    if (this.remembered++ > MAX_REMEMBERED) {
      this.forget();
      return this.stateOf(reached);
    }
    const to = this.stateOf(reached);
    if (code < ASCII) this.ways[from * this.width + (this.columns[code] ?? 0)] = to;
    else this.otherWays.set(`${from} ${code}`, to);
    return to;
  }

  private stateOf(reached: Iterable<Place>): number {
    const places = [...reached].sort((a, b) => a.id - b.id);
    return remembered(this.numbers, places.map(({ id }) => id).join(), () => {
      const count = this.states.push({ places, exits: places.flatMap((place) => this.exits.get(place) ?? []) });
      this.remembered += places.length + this.width;
      if (count * this.width > this.ways.length) {
        const ways = new Int32Array(2 * count * this.width);
        ways.set(this.ways);
        this.ways = ways;
      }
      return count - 1;
    });
  }
}
