import { CLI } from "../test/support/cli.ts";
import { type Benchmark, ms, race } from "./measure.ts";

const benchmark: Benchmark = async () => {
  const node = process.execPath;
  const [empty, version] = await race([{ argv: [node, "-e", "0"] }, { argv: [node, CLI, "--version"] }], 31);
  return [
    {
      name: "usher --version / node -e 0",
      value: version! / empty!,
      unit: "x",
      atMost: 2,
      detail: `${ms(version!)} / ${ms(empty!)}`,
    },
  ];
};
export default benchmark;
