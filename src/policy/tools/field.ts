import type { Finding, Origin, Severity } from "../../model/finding.ts";
import type { Name } from "../../model/names.ts";
import type { DataFile, KeyPath } from "../document.ts";
import { describe, parseDay, parseFlag, parseName, parseWholeNumber } from "../scalars.ts";
import { suggest } from "../suggest.ts";

export interface Sheet extends Omit<DataFile, "value"> {
  /** Messages name keys, but quote no value. */
  readonly secret?: boolean;
  report(finding: Finding): void;
}

const isMap = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/**
 * One place in another tool's settings. Reading it as the wrong kind reports the line and gives nothing, so a reader
 * goes on and finds every problem. Not a schema, because every name needs its line and a short run cannot afford zod.
 */
export class Field {
  readonly value: unknown;
  private readonly sheet: Sheet;
  private readonly path: KeyPath;

  constructor(value: unknown, sheet: Sheet, path: KeyPath = []) {
    this.value = value;
    this.sheet = sheet;
    this.path = path;
  }

  /** A setting from a variable, a flag or an input, which `source` names in messages. */
  static given(value: unknown, source: string, report: Sheet["report"]): Field {
    const keys = (path: KeyPath): string[] =>
      Object.keys(Object(path.reduce((above, step) => Object(above)[step], value)));
    return new Field(value, { at: () => ({ file: source }), keys, report });
  }

  get origin(): Origin {
    return this.sheet.at(this.path);
  }

  /** Left out, or written with no value. */
  get empty(): boolean {
    return this.value === undefined || this.value === null || (typeof this.value === "string" && !this.value.trim());
  }

  get isMap(): boolean {
    return isMap(this.value);
  }

  say(severity: Severity, problem: string, hint?: string): undefined {
    const where = this.path.filter((step) => typeof step === "string").join(".");
    this.sheet.report({ ...this.origin, severity, problem: where ? `${where}: ${problem}` : problem, hint });
  }

  private expected(what: string, hint?: string): undefined {
    const hidden = this.sheet.secret && typeof this.value !== "object";
    return this.say("fatal", `expected ${what}${hidden ? "" : `, found ${describe(this.value)}`}`, hint);
  }

  at(key: string): Field {
    const value = isMap(this.value) && Object.hasOwn(this.value, key) ? this.value[key] : undefined;
    return new Field(value, this.sheet, [...this.path, key]);
  }

  /** A map with keys of the user's choosing, in the file's order. */
  entries(): [string, Field][] {
    if (this.isMap) return this.sheet.keys(this.path).map((key) => [key, this.at(key)]);
    if (!this.empty && !(Array.isArray(this.value) && this.value.length === 0)) this.expected("a map of keys");
    return [];
  }

  /** A map with these keys. Any other may be a newer option of that tool, so it is only a warning. */
  keys<Key extends string>(...known: readonly Key[]): Record<Key, Field> {
    for (const [key, field] of this.entries()) {
      if (!known.some((other) => other === key)) field.say("warning", "unknown key", suggest(key, known));
    }
    return Object.fromEntries(known.map((key) => [key, this.at(key)])) as Record<Key, Field>;
  }

  /** A list, or its one item alone. Empty items are left out. */
  items(): Field[] {
    const all = Array.isArray(this.value)
      ? this.value.flatMap((item, index) => new Field(item, this.sheet, [...this.path, index]).items())
      : [this];
    return all.filter((item) => !item.empty);
  }

  private scalar<Value>(what: string, parse: (written: string) => Value | undefined, hint?: string): Value | undefined {
    if (this.empty) return undefined;
    return (typeof this.value === "object" ? undefined : parse(String(this.value))) ?? this.expected(what, hint);
  }

  text(): string | undefined {
    return this.scalar("text", String, this.isMap ? "if it holds a colon, put it in quotes" : undefined);
  }

  texts(): string[] {
    return this.items().flatMap((item) => item.text() ?? []);
  }

  flag(): boolean | undefined {
    return this.scalar("true or false", parseFlag);
  }

  count(): number | undefined {
    return this.scalar("a whole number, 0 or more", parseWholeNumber);
  }

  day(): string | undefined {
    return this.scalar("a date that can be read in only one way", parseDay, "write it as YYYY-MM-DD");
  }

  choice<Choice extends string>(...choices: readonly Choice[]): Choice | undefined {
    const match = (written: string) => choices.find((choice) => choice === written.trim().toLowerCase());
    return this.scalar(`one of ${choices.join(", ")}`, match);
  }

  /** Names, also with commas between. `spell` turns the tool's own spelling into ours. */
  names(spell: (written: string) => string = String): Name[] {
    return this.items().flatMap((item) =>
      (item.text()?.split(",") ?? [])
        .filter((written) => written.trim())
        .flatMap((written) => parseName(spell(written.trim())) ?? item.expected("a login or team") ?? []),
    );
  }
}
