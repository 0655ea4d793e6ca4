import {
  Composer,
  type CST,
  isAlias,
  isMap,
  isScalar,
  isSeq,
  Lexer,
  type ParsedNode,
  Parser,
  type Scalar,
  type YAMLMap,
} from "../libraries/yaml.ts";
import {
  asWritten,
  type Entry,
  type Flaw,
  MAX_DEPTH,
  type Places,
  placedList,
  placedMap,
  TOO_DEEP,
  type Tree,
} from "./tree.ts";

/** How much aliases may add to a file, in values; a long text weighs as several. */
const MAX_REPEATED = 200_000;
const CHARACTERS_PER_VALUE = 64;
const QUOTE_IT = "if it is a pattern, put it in quotes";

function scalarValue({ value, source = "" }: Scalar): unknown {
  if (typeof value === "number") return asWritten(value, source);
  if (typeof value === "boolean") return /^(true|false)$/i.test(source) ? value : source;
  return value === null || typeof value === "string" ? value : source;
}

/** Resolves aliases and merges in one pass, sharing what they name, and stops as soon as they grow too large. */
class Builder {
  readonly places: Places = new WeakMap();
  private readonly anchors = new Map<string, { value: unknown; weight: number; height: number }>();
  private readonly flaws: Flaw[];
  private weight = 0;
  private repeated = 0;
  private deepest = 0;

  constructor(flaws: Flaw[]) {
    this.flaws = flaws;
  }

  build(node: ParsedNode | null, depth: number): unknown {
    if (!node) return null;
    if (isAlias(node)) return this.resolve(node.source, node.range[0], depth);
    const { weight, deepest } = this;
    this.deepest = 0;
    this.descend(depth);
    this.weight += 1 + (isScalar(node) ? node.source.length / CHARACTERS_PER_VALUE : 0);
    const value = this.valueOf(node, depth + 1);
    if (node.anchor)
      this.anchors.set(node.anchor, { value, weight: this.weight - weight, height: this.deepest - depth });
    this.descend(deepest);
    return value;
  }

  private descend(depth: number): void {
    if (depth > MAX_DEPTH) throw new RangeError(TOO_DEEP);
    this.deepest = Math.max(this.deepest, depth);
  }

  private valueOf(node: ParsedNode, depth: number): unknown {
    if (isMap(node)) return placedMap(this.entries(node, depth), this.places);
    if (!isSeq(node)) return isScalar(node) ? scalarValue(node) : null;
    return placedList(
      node.items.map((item) => ({ value: this.build(item, depth), offset: item.range?.[0] ?? node.range[0] })),
      this.places,
    );
  }

  private resolve(name: string, offset: number, depth: number): unknown {
    const anchor = this.anchors.get(name);
    if (!anchor) {
      this.flaws.push({
        offset,
        problem: `"*${name}" is read as an alias, and no such anchor stands before it`,
        hint: QUOTE_IT,
      });
      return null;
    }
    this.descend(depth + anchor.height);
    this.weight += anchor.weight;
    this.repeated += anchor.weight;
    if (this.repeated > MAX_REPEATED)
      throw new RangeError(`its aliases expand to over ${MAX_REPEATED / 1000},000 values`);
    return anchor.value;
  }

  private entries(map: YAMLMap.Parsed, depth: number): Map<string, Entry> {
    const entries = new Map<string, Entry>();
    const written = new Set<string>();
    for (const pair of map.items) {
      const offset = pair.key?.range[0] ?? map.range[0];
      const key = this.build(pair.key, depth);
      const value = this.build(pair.value, depth);
      const name = isScalar(pair.key) ? pair.key.source : String(key);
      if (isMap(pair.key) || isSeq(pair.key))
        this.flaws.push({ offset, problem: "a key must be text", hint: QUOTE_IT });
      else if (isScalar(pair.key) && pair.key.type === "PLAIN" && name === "<<") this.merge(value, offset, entries);
      else if (written.has(name)) this.flaws.push({ offset, problem: `the key "${name}" is repeated` });
      else {
        written.add(name);
        entries.set(name, { value, offset });
      }
    }
    return entries;
  }

  private merge(sources: unknown, offset: number, entries: Map<string, Entry>): void {
    for (const source of [sources].flat()) {
      const keys = Array.isArray(source) ? undefined : this.places.get(Object(source));
      if (!keys) this.flaws.push({ offset, problem: "only a map can be merged with <<" });
      for (const [key, at] of keys ?? [])
        if (!entries.has(key)) entries.set(key, { value: Object(source)[key], offset: at });
    }
  }
}

/** Stops where the nesting gets too deep, or the text stops being YAML, without parsing what follows. */
function* tokensOf(text: string): Generator<CST.Token> {
  const parser = new Parser();
  for (const lexeme of new Lexer().lex(text)) {
    for (const token of parser.next(lexeme)) {
      yield token;
      if (token.type === "error") return;
    }
    if (parser.stack.length > 2 * MAX_DEPTH) throw new RangeError(TOO_DEEP);
  }
  yield* parser.end();
}

export function yamlTree(text: string, flaws: Flaw[]): Tree {
  // The library's own check for repeated keys, like its alias look-up, takes quadratic time.
  const [document, ...more] = new Composer({ uniqueKeys: false }).compose(tokensOf(text), true, text.length);
  if (!document) return { value: null, places: new WeakMap() };
  const second = more.find(({ contents }) => !isScalar(contents) || contents.value !== null);
  if (second)
    flaws.push({ offset: second.range[0], problem: "a second document begins here", hint: "take out the ---" });
  for (const { code, pos, message } of [
    ...document.errors,
    ...document.warnings.filter(({ code }) => code === "TAG_RESOLVE_FAILED"),
  ]) {
    const first = text.charAt(pos[0]);
    // YAML reserves @, but a bare @ana can mean only one thing.
    if (code === "BAD_SCALAR_START" && first === "@") continue;

    const problem = message.charAt(0).toLowerCase() + message.slice(1);
    flaws.push({ offset: pos[0], problem, hint: /[*`%!]/.test(first) ? "put the value in quotes" : undefined });
  }
  const builder = new Builder(flaws);
  return { value: flaws.length > 0 ? null : builder.build(document.contents, 0), places: builder.places };
}
