export { Edit, Language, Parser } from "web-tree-sitter";
