import { Automaton } from "./automaton.ts";
import { codeOf, type Group, type Token } from "./shape.ts";

/** For each position in a name, its end included, whether something matches from there. */
type Positions = readonly boolean[];
type Sweep = (codes: readonly number[], ends: Positions) => Positions;

export const isNegation = (token: Token): token is Group => typeof token === "object" && token.kind === "!";

function reversed(token: Token): Token {
  if (typeof token !== "object" || token.kind === "class") return token;
  return { ...token, options: token.options.map((option) => option.map(reversed).reverse()) };
}

/** Finds, in one pass from right to left, the positions from which a token leads to one of `ends`. */
function sweepOf(token: Token): Sweep {
  const automaton = new Automaton();
  const goal = automaton.add([reversed(token)]);
  return (codes, ends) => {
    const starts = ends.map(() => false);
    let places = automaton.reach([]);
    for (let at = codes.length; at >= 0; at--) {
      if (ends[at]) places = automaton.reach([...places, automaton.start]);
      starts[at] = places.has(goal);
      places = automaton.read(places, codes[at - 1] ?? 0);
    }
    return starts;
  };
}

/**
 * minimatch reads `!(a)rest` as "any text, then rest, unless `a` and rest come next". It lets that look-ahead stop short
 * of the name's end, unless there is no rest.
 */
export function negationTest(tokens: readonly Token[]): (name: string) => boolean {
  const star = sweepOf("star");
  const stages = tokens
    .map((token) => ({
      negated: isNegation(token),
      sweep: sweepOf(isNegation(token) ? { ...token, kind: "@" } : token),
    }))
    .reverse();
  return (name) => {
    const codes = [...name].map(codeOf);
    let toEnd: Positions = [...codes.map(() => false), true];
    let anywhere: Positions = toEnd.map(() => true);
    for (const [index, { negated, sweep }] of stages.entries()) {
      const barred = negated ? sweep(codes, index === 0 ? toEnd : anywhere) : [];
      const back = (ends: Positions): Positions =>
        (negated ? star : sweep)(codes, ends).map((holds, at) => holds && !barred[at]);
      [toEnd, anywhere] = [back(toEnd), back(anywhere)];
    }
    return toEnd[0] === true;
  };
}
