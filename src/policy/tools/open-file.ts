import { readDataFile } from "../document.ts";
import { Field, type Sheet } from "./field.ts";

export interface Found {
  readonly file: string;
  readonly bytes: Uint8Array;
}

/** A file that cannot be parsed is reported, and reads on as an empty one. */
export function openFile({ file, bytes }: Found, report: Sheet["report"]): Field {
  const data = readDataFile(bytes, { file, report });
  return data ? new Field(data.value, { ...data, report }) : Field.given(undefined, file, report);
}
