import { readDataFile } from "../document.ts";
import { Field, type Sheet } from "./field.ts";

export interface Found {
  readonly file: string;
  readonly bytes: Uint8Array;
}

/** Undefined, with the cause reported, if it cannot be parsed. */
export function openFile({ file, bytes }: Found, report: Sheet["report"]): Field | undefined {
  const data = readDataFile(bytes, { file, report });
  return data && new Field(data.value, { ...data, report });
}

/** JSON from a flag or a variable, which `source` names. It may be a secret, so no message quotes its values. */
export function openJson(bytes: Uint8Array, source: string, report: Sheet["report"]): Field | undefined {
  const data = readDataFile(bytes, { file: source, report, json: true });
  return data && new Field(data.value, { ...data, at: () => ({ file: source }), report, secret: true });
}
