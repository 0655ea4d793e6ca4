import { isAlias, isMap, isScalar, isSeq, Pair, parseDocument, Scalar, YAMLMap } from "../../libraries/yaml.ts";
import { sameName } from "../../model/names.ts";
import { FORMAT } from "./layout.ts";

function graftMap(stock: YAMLMap, scion: YAMLMap): void {
  for (const pair of scion.items) {
    const there = stock.items.find(
      ({ key }) => isScalar(key) && isScalar(pair.key) && sameName(String(key.value), String(pair.key.value)),
    );
    if (!there) {
      stock.items.push(pair);
      continue;
    }
    if (isAlias(there.value) && isMap(pair.value)) {
      there.value = Object.assign(new YAMLMap(), { items: [new Pair(new Scalar("<<"), there.value)] });
    }
    if (isMap(there.value) && isMap(pair.value)) graftMap(there.value, pair.value);
    else if (isSeq(there.value) && isSeq(pair.value)) there.value.items.unshift(...pair.value.items);
    else there.value = pair.value;
    if (isMap(there.value) || isSeq(there.value)) there.value.flow = false;
  }
}

/** Adds one YAML map to another and keeps the other's comments. Added list items come first. */
export function graft(existing: string, added: string): string {
  // With every scalar taken as text, 007 and yes are written back as they came.
  const [stock, scion] = [existing, added].map((text) =>
    parseDocument(text, { schema: "failsafe", logLevel: "silent" }),
  );
  if (!stock || !isMap(stock.contents))
    return `${existing.replace(/^(~|null|\.\.\.)\s*$/gm, "").trimEnd()}\n\n${added}`.trimStart();
  if (!isMap(scion?.contents) || scion.contents.items.length === 0) return existing;
  // The file has been read already. What is left is a bare @name, which is written back in quotes.
  stock.errors = [];
  stock.contents.flow = false;
  const firstKey = scion.contents.items[0]?.key;
  if (firstKey) firstKey.spaceBefore = true;
  graftMap(stock.contents, scion.contents);
  return stock.toString(FORMAT);
}
