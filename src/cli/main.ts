#!/usr/bin/env node
import { compiledProgram } from "./compiled.ts";

declare const USHER_VERSION: string;

const args = process.argv.slice(2);
// Asked for often and by scripts, so it loads nothing.
if (args.length === 1 && (args[0] === "--version" || args[0] === "-V")) console.log(USHER_VERSION);
else void compiledProgram(import.meta.dirname, require).program.runProgram(args, USHER_VERSION);
