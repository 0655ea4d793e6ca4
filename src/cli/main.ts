#!/usr/bin/env node
declare const USHER_VERSION: string;

const args = process.argv.slice(2);
// Asked for often and by scripts, so it loads nothing.
if (args.length === 1 && (args[0] === "--version" || args[0] === "-V")) console.log(USHER_VERSION);
else await (await import("./program.ts")).runProgram(args, USHER_VERSION);

export {};
