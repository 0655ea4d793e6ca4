import { faultTests } from "./faults.ts";

faultTests("github", ["500", "502-after", "403-retry", "429-retry"]);
