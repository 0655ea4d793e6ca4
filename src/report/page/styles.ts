/** The colours that charts may use. Each has a value for light and for dark. */
export type Colour = "main" | "second" | "quiet" | `tier-${number}`;

export const STYLES = `
:root { color-scheme: light dark; --page: #f5f6f8; --card: #fff; --ink: #1a1f2b; --soft: #596273; --line: #e1e4ea;
  --link: #2456c4; --main: #3567d6; --second: #d9730d; --quiet: #aeb6c4; --note: #fff7e3; --note-line: #dba32a;
  --tier-0: #1d8a70; --tier-1: #6bb07c; --tier-2: #dcae2c; --tier-3: #e07a2f; --tier-4: #c93a3f }
@media (prefers-color-scheme: dark) {
  :root { --page: #101319; --card: #1a1e27; --ink: #e7eaf0; --soft: #a0a9b9; --line: #2d3340; --link: #8fb2ff;
    --main: #6f9bff; --second: #f2a04e; --quiet: #566075; --note: #2a2415; --note-line: #b88a25;
    --tier-0: #37b394; --tier-1: #85c794; --tier-2: #e5c053; --tier-3: #ee934f; --tier-4: #ec6468 }
}
* { box-sizing: border-box }
body { margin: 0; background: var(--page); color: var(--ink); overflow-wrap: anywhere;
  font: 15px/1.45 system-ui, -apple-system, "Segoe UI", Roboto, sans-serif }
main { max-width: 1160px; margin: 0 auto; padding: 36px 24px 48px; display: grid; gap: 16px;
  grid-template-columns: minmax(0, 1fr) }
h1, h2, p, ul, dl, dd { margin: 0 }
h1 { font-size: 30px; line-height: 1.2; letter-spacing: -0.02em }
h2 { font-size: 17px }
a { color: var(--link); text-decoration-color: var(--quiet); text-underline-offset: 2px }
header p, section > p, dt, dd + dd, th, summary, .legend, .absent { color: var(--soft) }
section > p, dt, dd + dd, thead, summary, .legend { font-size: 13px }
header { display: grid; gap: 4px; padding-bottom: 4px }
.kind { font-size: 13px; font-weight: 600; letter-spacing: 0.06em; text-transform: uppercase }
.notes { list-style: none; padding: 10px 14px; display: grid; gap: 4px; font-size: 14px; background: var(--note);
  border-left: 3px solid var(--note-line); border-radius: 6px }
dl { display: flex; flex-wrap: wrap; gap: 12px }
dl > div, section { background: var(--card); border: 1px solid var(--line); border-radius: 10px; min-width: 0 }
dl > div { flex: 1 1 max(22%, 150px); padding: 14px 16px }
dt { font-weight: 600 }
.value { font-size: 28px; font-weight: 650; letter-spacing: -0.02em }
.absent { font-size: 18px; font-weight: 400; line-height: 40px }
.cards { display: flex; flex-wrap: wrap; gap: 16px }
section { flex: 1 1 max(45%, 440px); padding: 18px 20px }
section.full { flex-basis: 100% }
.legend { display: flex; flex-wrap: wrap; gap: 2px 16px; padding: 12px 0 0; list-style: none }
.legend svg { margin-right: 6px }
.chart { margin-top: 10px }
.chart svg { display: block; width: 100%; height: auto; max-width: 640px; overflow: visible }
.chart .narrow { display: none }
.chart text { white-space: pre }
table { width: 100%; margin-top: 10px; border-collapse: collapse; font-size: 14px }
th, td { padding: 6px 0 6px 14px; border-top: 1px solid var(--line); text-align: left; vertical-align: top }
th:first-child { padding-left: 0 }
thead th { border-top: 0; overflow-wrap: normal }
tbody th { color: inherit; font-weight: 400 }
td { min-width: 7.5em }
.number { min-width: 0; text-align: right; font-variant-numeric: tabular-nums }
.number, time { white-space: nowrap }
summary { margin-top: 8px; padding: 4px 0; cursor: pointer }
@media (max-width: 520px) {
  main { padding: 20px 12px 32px; gap: 12px }
  h1 { font-size: 23px }
  dl, .cards { gap: 10px }
  dl > div { padding: 12px }
  section { padding: 14px }
  .value { font-size: 24px }
  table { font-size: 13px }
  th, td { padding-left: 8px }
  .chart .wide { display: none }
  .chart .narrow { display: block }
}
`;
