import { faultTests } from "./faults.ts";

faultTests("github");
