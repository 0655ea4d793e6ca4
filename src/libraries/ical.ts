export { default as ical } from "ical.js";
