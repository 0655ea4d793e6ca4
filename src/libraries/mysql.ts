export { default as mysql } from "node-sql-parser/build/mysql.js";
