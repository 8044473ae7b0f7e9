// A study's results as an SVG figure. It loads Observable Plot, so import it only when a figure is wanted.
import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom/worker";
import { type Results, summarise } from "./results.ts";
import { describeSize, parameterNames } from "./tables.ts";

interface Mark {
  readonly x: number | string;
  readonly curve: string;
  readonly mean: number;
  readonly low: number;
  readonly high: number;
}

/** Okabe and Ito's colours, which the colour-blind can tell apart. The symbols do the same for a grey print. */
const colours = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];

const size = { width: 600, height: 330, left: 62, right: 24, bottom: 72, line: 20, letter: 7.5 };

/** Along the bottom goes the first parameter that takes several numbers, or else the first that varies at all. */
function axisOf(results: Results, varying: readonly string[]): string | undefined {
  const { points, percentages } = results.study;
  const numeric = varying.filter((name) => points.every((point) => typeof point[name] === "number"));
  return numeric.find((name) => percentages.includes(name)) ?? numeric[0] ?? varying[0];
}

function marksOf(results: Results, axis: string | undefined, others: readonly string[]): Mark[] {
  const { measures: names } = results.study;
  return summarise(results).flatMap(({ parameters, measures }) =>
    Object.entries(measures).map(([measure, { mean, low, high }]) => {
      const settings = others.map((name) => {
        const value = parameters[name];
        return typeof value === "string" ? value : `${name} = ${value}`;
      });
      const curve = [...(names.length > 1 ? [measure] : []), ...settings].join(", ");
      return {
        x: axis === undefined ? measure : (parameters[axis] ?? ""),
        curve,
        mean: 100 * mean,
        low: 100 * low,
        high: 100 * high,
      };
    }),
  );
}

/** Plot draws its own legends in HTML, which a paper cannot take. This one is made of marks, above the frame. */
function legendOf(curves: readonly string[]): { marks: Plot.Markish[]; height: number } {
  if (curves.length < 2) return { marks: [], height: 0 };
  const columnWidth = 36 + size.letter * Math.max(...curves.map(({ length }) => length));
  const columns = Math.max(1, Math.floor((size.width - size.left - size.right) / columnWidth));
  const height = size.line * Math.ceil(curves.length / columns);
  const marks = curves.flatMap((curve, at) => {
    const [dx, dy] = [8 + (at % columns) * columnWidth, size.line * Math.floor(at / columns) - height];
    const place = { frameAnchor: "top-left", dx, dy } as const;
    return [
      Plot.dot([curve], { ...place, fill: Plot.identity, symbol: Plot.identity, r: 4 }),
      Plot.text([curve], { ...place, dx: dx + 11, lineAnchor: "middle" }),
    ];
  });
  return { marks, height };
}

export function resultsAsSvg(results: Results): string {
  const { points, measures, percentages } = results.study;
  const varying = parameterNames(results).filter((name) => points.some((point) => point[name] !== points[0]?.[name]));
  const axis = axisOf(results, varying);
  const marks = marksOf(
    results,
    axis,
    varying.filter((name) => name !== axis),
  );
  const curves = [...new Set(marks.map(({ curve }) => curve))];
  const isCurve = marks.every(({ x }) => typeof x === "number");
  const legend = legendOf(axis === undefined ? [] : curves);
  const caption = `Means of ${describeSize(results)}. Bars are 95% confidence intervals.`;
  const yLabel = `${measures.length === 1 ? measures[0] : "Holders"} (% of honest nodes)`;
  const xLabel = axis !== undefined && percentages.includes(axis) ? `${axis} (% of nodes)` : axis;
  const figure = Plot.plot({
    document: parseHTML("<html></html>").document as unknown as Document,
    width: size.width,
    height: size.height + size.bottom + legend.height,
    marginTop: 20 + legend.height,
    marginLeft: size.left,
    marginRight: size.right,
    marginBottom: size.bottom,
    x: {
      ...(isCurve ? { inset: 14 } : { type: "point", domain: [...new Set(marks.map(({ x }) => x))] }),
      label: xLabel ?? null,
      labelAnchor: "center",
      labelArrow: false,
      labelOffset: 42,
    },
    y: {
      domain: [0, marks.reduce((most, { high }) => Math.max(most, high), 0) || 100],
      nice: true,
      grid: true,
      label: yLabel,
      labelAnchor: "center",
      labelArrow: false,
      labelOffset: 52,
    },
    color: { domain: curves, range: colours },
    symbol: { domain: curves, range: ["circle", "square", "triangle", "diamond", "cross", "star", "wye", "hexagon"] },
    marks: [
      Plot.frame({ anchor: "left" }),
      Plot.frame({ anchor: "bottom" }),
      ...curves.map((curve, at) => {
        // Each stands a little aside, so that no bar hides another.
        const dx = (at - (curves.length - 1) / 2) * Math.min(isCurve ? 4 : 12, 20 / curves.length);
        const own = marks.filter((mark) => mark.curve === curve);
        return [
          isCurve ? Plot.line(own, { x: "x", y: "mean", stroke: "curve", sort: "x", strokeWidth: 1.8, dx }) : null,
          Plot.ruleX(own, { x: "x", y1: "low", y2: "high", stroke: "curve", marker: "tick", dx }),
          Plot.dot(own, { x: "x", y: "mean", fill: "curve", symbol: "curve", r: 4, dx }),
        ];
      }),
      ...legend.marks,
      Plot.text([caption], { frameAnchor: "bottom", dy: size.bottom - 6, fontSize: 11, fill: "#555" }),
    ],
  });
  // Converters to PDF read attributes, and pass over style sheets.
  const attributes = {
    xmlns: "http://www.w3.org/2000/svg",
    "font-family": "Helvetica, Arial, sans-serif",
    "font-size": "13",
    color: "black",
  };
  for (const [name, value] of Object.entries(attributes)) figure.setAttribute(name, value);
  return `${figure.outerHTML}\n`;
}
