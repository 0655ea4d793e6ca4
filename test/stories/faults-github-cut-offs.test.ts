import { faultTests } from "./faults.ts";

faultTests("github", ["hang", "killed"]);
