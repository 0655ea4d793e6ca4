import fc from "fast-check";
import { parseHTML } from "linkedom";
import MarkdownIt from "markdown-it";
import { expect, test } from "vitest";
import { readMarker, writeMarker } from "../../src/model/markers.ts";
import { logLine, withoutMentions, workflowCommand } from "../../src/render/escape.ts";
import { planScreen } from "../../src/render/plan-screen.ts";
import { styleFor } from "../../src/render/style.ts";
import { planFor } from "../support/scenario.ts";
import { under } from "./scenarios.ts";

const PIECES = [
  "@all",
  "@ana",
  "\n/merge",
  "\r",
  "`",
  "``",
  "<img src=x>",
  "</details>",
  "-->",
  "<!-- usher:comment v1 -->",
  "[a](http://b)",
  "**",
  "#1",
  ":tada:",
  " ",
  "\u001b[2J",
  "\u202e",
  "::error::",
  "##[x]",
  "a",
  "(",
  ".",
];
const hostile = fc.array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 5 }).map((pieces) => pieces.join(""));

test("no path or title can mention, link, format or run anything in the comment or on the screen", async () => {
  const property = fc.asyncProperty(hostile, async (text) => {
    const policy = JSON.stringify({ rules: [{ require: "ana" }, { block: `b${text}`, say: `s${text}` }] });
    const plan = await planFor(
      under(policy, { pull: { title: text }, timeline: [{ push: { [`auth/x${text}`]: "x\n" } }] }),
    );
    const { body } = plan.actions.find(({ type }) => type === "comment") as any;
    expect(body.split(/[\r\n]/).length).toBeLessThan(5);
    expect(body).not.toMatch(/^\s*\//m);
    expect(readMarker("comment", body)).toEqual({ tier: plan.risk!.tier });

    const { document } = parseHTML(`<main>${new MarkdownIt({ html: true, linkify: true }).render(body)}</main>`);
    const tags = new Set([...document.querySelectorAll("main *")].map((element: any) => element.localName));
    expect(
      [...tags].filter((tag) => !["p", "strong", "b", "code", "details", "summary", "ul", "li"].includes(tag)),
    ).toEqual([]);
    expect(document.querySelectorAll("strong")).toHaveLength(1);
    for (const span of document.querySelectorAll("code")) span.remove();
    expect(document.querySelector("main")!.textContent).not.toMatch(/[@#]|:tada:/);

    expect(planScreen(plan, styleFor(false, {}))).not.toMatch(/[^\P{Cc}\n]|\u202e|^\s*::|##\[/mu);
  });
  await fc.assert(property, { numRuns: 150 });
});

test("a marker gives back any value, and only from the end of a body", () => {
  fc.assert(
    fc.property(hostile, (value) => {
      expect(readMarker("comment", `${value} ${writeMarker("comment", { value })}`)).toEqual({ value });
    }),
  );
  expect(readMarker("comment", `> ${writeMarker("comment")}\nquoted`)).toBeUndefined();
  expect(readMarker("comment", writeMarker("approval"))).toBeUndefined();
});

test("markers of format 1 are read", () => {
  expect(readMarker("comment", "Text <!-- usher:comment v1 tier=very%2Dlow cc=ana%2Cacme%2Fweb -->\r\n")).toEqual({
    tier: "very-low",
    cc: "ana,acme/web",
  });
  expect(readMarker("approval", "Approved. <!-- usher:approval v1 commit=abc ground=risk -->")).toEqual({
    commit: "abc",
    ground: "risk",
  });
});

test("logs, workflow commands and titles stay text", () => {
  expect(logLine("::set-output name=a::b")).toBe(": :set-output name=a::b");
  expect(workflowCommand("error", { file: "a,b:c", line: 1 }, "50%\n::stop")).toBe(
    "::error file=a%2Cb%3Ac,line=1::50%25%0A::stop",
  );
  expect(withoutMentions("Thanks ` @all\n/merge")).toBe("Thanks ' `@all\\u000a/merge`");
});
