export type { core, infer, output, ZodRawShape, ZodType } from "zod";
export {
  array,
  boolean,
  coerce,
  enum,
  int,
  lazy,
  literal,
  NEVER,
  null,
  number,
  object,
  record,
  strictObject,
  string,
  union,
  unknown,
} from "zod";
