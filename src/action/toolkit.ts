// Only what is named here is bundled.
export { setOutput, summary } from "@actions/core";
