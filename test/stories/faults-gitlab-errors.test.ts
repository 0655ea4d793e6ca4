import { faultTests } from "./faults.ts";

faultTests("gitlab", ["500", "502-after", "403-retry", "429-retry"]);
