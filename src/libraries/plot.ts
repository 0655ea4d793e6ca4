export { axisX, axisY, barX, barY, gridY, type PlotOptions, plot, ruleY, text } from "@observablehq/plot";
export { parseHTML } from "linkedom";
