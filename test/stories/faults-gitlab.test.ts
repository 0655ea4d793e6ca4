import { faultTests } from "./faults.ts";

faultTests("gitlab");
