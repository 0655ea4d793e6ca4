export { parse } from "libpg-query";
