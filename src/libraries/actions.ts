export { setOutput, summary } from "@actions/core";
