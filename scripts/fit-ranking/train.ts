import { dot, type Network, softmax } from "../../src/expertise/network.ts";
import { SHORTLIST, type Signals } from "../../src/expertise/signals.ts";
import type { Example } from "./examples.ts";

const UNITS = 16;
const EPOCHS = 6;
const BATCH = 64;
const RATE = 0.01;
const DECAY = 0.002;
const NEGLIGIBLE = 0.0005;

/** The same numbers on every run. */
function dice(seed: number): () => number {
  let state = seed;
  return () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
}

function addTimes(into: Float64Array, times: number, values: Float64Array): void {
  for (let at = 0; at < values.length; at++) (into[at] as number) += times * (values[at] as number);
}

/** Half of the aim is that some true reviewer comes first, and half that all of them come high. */
function errorsOf(claims: readonly number[], truths: readonly boolean[]): number[] {
  const chances = softmax(claims);
  const trueChance = chances.reduce((sum, chance, at) => (truths[at] ? sum + chance : sum), 1e-12);
  const count = truths.filter(Boolean).length;
  return chances.map((chance, at) => chance - (truths[at] ? (chance / trueChance + 1 / count) / 2 : 0));
}

/** Fits a network on the first `width` signals, by Adam on the cross-entropy of its softmax. */
export function train(examples: readonly Example[], width: number): Network {
  const random = dice(20_260_601);
  const lessons = examples
    .map(({ signals, truth }) => ({ signals, truths: signals.map(({ person }) => truth.includes(person)) }))
    .filter(({ truths }) => truths.includes(true));
  const mean = new Float64Array(width);
  const rows = lessons.flatMap(({ signals }) => signals);
  for (const { values } of rows) addTimes(mean, 1 / rows.length, values.subarray(0, width));

  // Each row ends with its bias. The first is the direct sum, and the last holds the units' gains.
  const size = width + 1;
  const [weights, slopes, momentum, spread] = Array.from(
    { length: 4 },
    () => new Float64Array((UNITS + 1) * size + UNITS),
  ) as [Float64Array, Float64Array, Float64Array, Float64Array];
  const rowsOf = (all: Float64Array): Float64Array[] =>
    Array.from({ length: UNITS + 2 }, (_, row) => all.subarray(row * size, (row + 1) * size));
  const [weightRows, slopeRows] = [rowsOf(weights), rowsOf(slopes)];
  const row = (among: Float64Array[], at: number): Float64Array => among[at] as Float64Array;
  const gains = row(weightRows, UNITS + 1);
  for (let at = size; at < weights.length; at++) weights[at] = (random() - 0.5) * Math.sqrt(12 / width);

  const passes = Array.from({ length: SHORTLIST }, () => ({
    input: new Float64Array(size).fill(1),
    outputs: new Float64Array(UNITS),
  }));

  function learnFrom({ signals, truths }: (typeof lessons)[number]): void {
    const used = passes.slice(0, signals.length);
    const claims = used.map(({ input, outputs }, person) => {
      const { values } = signals[person] as Signals;
      for (let at = 0; at < width; at++) input[at] = (values[at] as number) - (mean[at] as number);
      for (let unit = 0; unit < UNITS; unit++) outputs[unit] = Math.max(0, dot(row(weightRows, unit + 1), input));
      return dot(row(weightRows, 0), input) + dot(gains, outputs);
    });
    const errors = errorsOf(claims, truths);
    used.forEach(({ input, outputs }, person) => {
      if (Math.abs(errors[person] as number) < NEGLIGIBLE) return;
      const error = (errors[person] as number) / BATCH;
      addTimes(row(slopeRows, 0), error, input);
      addTimes(row(slopeRows, UNITS + 1), error, outputs);
      for (let unit = 0; unit < UNITS; unit++) {
        if (outputs[unit]) addTimes(row(slopeRows, unit + 1), error * (gains[unit] as number), input);
      }
    });
  }

  const steps = Math.ceil((EPOCHS * lessons.length) / BATCH);
  let waiting: typeof lessons = [];
  for (let step = 1; step <= steps; step++) {
    if (waiting.length < BATCH)
      waiting = lessons
        .map((lesson) => ({ lesson, place: random() }))
        .sort((a, b) => a.place - b.place)
        .map(({ lesson }) => lesson);
    slopes.fill(0);
    for (const lesson of waiting.splice(-BATCH)) learnFrom(lesson);
    weights.forEach((weight, at) => {
      const slope = (slopes[at] as number) + DECAY * weight;
      momentum[at] = 0.9 * (momentum[at] as number) + 0.1 * slope;
      spread[at] = 0.999 * (spread[at] as number) + 0.001 * slope ** 2;
      const move = momentum[at] / (1 - 0.9 ** step) / (Math.sqrt(spread[at] / (1 - 0.999 ** step)) + 1e-8);
      weights[at] = weight - RATE * (1 - step / steps) * move;
    });
  }

  const rounded = (value: number): number => Number(value.toFixed(3)) || 0;
  const weightsIn = (at: number): number[] => [...row(weightRows, at).subarray(0, width)].map(rounded);
  const units = [...gains].map((gain, unit) => ({
    weights: weightsIn(unit + 1),
    bias: rounded((row(weightRows, unit + 1)[width] as number) - dot(Float64Array.from(weightsIn(unit + 1)), mean)),
    gain: rounded(gain),
  }));
  return { direct: weightsIn(0), units: units.filter(({ gain }) => Math.abs(gain) > 0.01) };
}
