export type { CST, ParsedNode } from "yaml";
export {
  Alias,
  Composer,
  Document,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  Lexer,
  Pair,
  Parser,
  parseAllDocuments,
  parseDocument,
  Scalar,
  visit,
  YAMLMap,
} from "yaml";
