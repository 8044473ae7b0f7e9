// A study's results as an SVG figure. It loads Observable Plot, so import it only when a figure is wanted.
import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom/worker";
import { type Results, summarise } from "./results.ts";
import type { Estimate } from "./statistics.ts";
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

const size = { width: 600, height: 330, left: 62, right: 24, bottom: 72, line: 20, captionLine: 14, letter: 7.5 };

/** Along the bottom goes the first parameter that takes several numbers, or else the first that varies at all. */
function axisOf(results: Results, varying: readonly string[]): string | undefined {
  const { points, percentages } = results.study;
  const numeric = varying.filter((name) => points.every((point) => typeof point[name] === "number"));
  return numeric.find((name) => percentages.includes(name)) ?? numeric[0] ?? varying[0];
}

function marksOf(results: Results, axis: string | undefined, others: readonly string[]): Mark[] {
  const { measures: names } = results.study;
  const points = summarise(results);
  return names.flatMap((measure) =>
    points.map(({ parameters, measures }) => {
      const { mean, low, high } = measures[measure] as Estimate;
      const settings = others.map((name) => {
        const value = parameters[name];
        // A name speaks for itself, unless another parameter takes it too.
        const isShared = others.some((other) => other !== name && points.some((at) => at.parameters[other] === value));
        return typeof value === "string" && !isShared ? value : `${name} = ${value}`;
      });
      return {
        x: axis === undefined ? measure : (parameters[axis] ?? ""),
        curve: [...(names.length > 1 ? [measure] : []), ...settings].join(", "),
        mean: 100 * mean,
        low: 100 * low,
        high: 100 * high,
      };
    }),
  );
}

/** Values such as 1, 10, 100 and 1000 would crowd into a corner of an even scale. */
function numberScale(values: readonly number[]): Plot.ScaleOptions {
  const sorted = values.toSorted((a, b) => a - b);
  const [least = 0, third = 0, most = 0] = [sorted[0], sorted[Math.min(2, sorted.length - 2)], sorted.at(-1)];
  const tickFormat = (value: number): string => value.toLocaleString("en-US", { maximumFractionDigits: 20 });
  if (sorted.length > 2 && least > 0 && third <= most / 10 && least <= most / 100) {
    const room = Math.log(most / least) / 10;
    const ticks: number[] = [];
    for (const value of sorted) if (Math.log(value / (ticks.at(-1) ?? 0)) >= room) ticks.push(value);
    return { type: "log", inset: 14, ticks, tickFormat };
  }
  // A count has no halves.
  const isCount = values.every(Number.isInteger) && most - least < 10;
  return {
    inset: 14,
    ...(isCount && { ticks: Array.from({ length: most - least + 1 }, (_, at) => least + at), tickFormat }),
  };
}

const widthOf = (texts: readonly string[]): number => size.letter * Math.max(0, ...texts.map(({ length }) => length));

/** Plot draws its own legends in HTML, which a paper cannot take. This one is made of marks, above the frame. */
function legendOf(curves: readonly string[], width: number): { marks: Plot.Markish[]; height: number } {
  if (curves.length < 2) return { marks: [], height: 0 };
  const columnWidth = 36 + widthOf(curves);
  const columns = Math.max(1, Math.floor((width - size.left - size.right) / columnWidth));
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
  const places = [...new Set(marks.map(({ x }) => x))];
  const names = isCurve ? [] : places.map(String);
  const listed = axis === undefined ? [] : curves;
  const width = Math.ceil(
    size.left +
      size.right +
      Math.max(size.width - size.left - size.right, 36 + widthOf(listed), size.line * names.length),
  );
  const legend = legendOf(listed, width);
  // Names that have no room side by side stand upright.
  const isTurned = (widthOf(names) + size.letter) * names.length > width - size.left - size.right;
  const below = isTurned ? Math.ceil(widthOf(names)) - size.line / 2 : 0;
  // One trial says nothing of the spread.
  const hasBars = results.trials.length > 1;
  const isShifted = hasBars && isCurve && curves.length > 1;
  const caption = [
    hasBars ? `Means of ${describeSize(results)}. Bars are 95% confidence intervals.` : `${describeSize(results)}.`,
    ...(isShifted ? ["Curves are shifted a little sideways, so that no bar hides another."] : []),
  ];
  const bottom = size.bottom + below + (caption.length - 1) * size.captionLine;
  const xScale: Plot.ScaleOptions = isCurve
    ? numberScale(places as number[])
    : { type: "point", domain: places, tickRotate: isTurned ? -90 : 0 };
  const yLabel = `${measures.length === 1 ? measures[0] : "Holders"} (% of honest nodes)`;
  const remarks = [percentages.includes(axis ?? "") && "% of nodes", xScale.type === "log" && "log scale"].filter(
    Boolean,
  );
  const xLabel = remarks.length > 0 ? `${axis} (${remarks.join(", ")})` : axis;
  const figure = Plot.plot({
    document: parseHTML("<html></html>").document as unknown as Document,
    width,
    height: size.height + bottom + legend.height,
    marginTop: 20 + legend.height,
    marginLeft: size.left,
    marginRight: size.right,
    marginBottom: bottom,
    x: {
      ...xScale,
      label: xLabel ?? null,
      labelAnchor: "center",
      labelArrow: false,
      labelOffset: 42 + below,
    },
    y: {
      domain: [0, marks.reduce((most, { mean, high }) => Math.max(most, hasBars ? high : mean), 0) || 100],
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
        const step = isCurve ? Math.min(isShifted ? 4 : 0, 20 / curves.length) : Math.min(12, 20 / curves.length);
        const dx = axis === undefined ? 0 : (at - (curves.length - 1) / 2) * step;
        const own = marks.filter((mark) => mark.curve === curve);
        return [
          isCurve ? Plot.line(own, { x: "x", y: "mean", stroke: "curve", sort: "x", strokeWidth: 1.8, dx }) : null,
          hasBars ? Plot.ruleX(own, { x: "x", y1: "low", y2: "high", stroke: "curve", marker: "tick", dx }) : null,
          Plot.dot(own, { x: "x", y: "mean", fill: "curve", symbol: "curve", r: 4, dx }),
        ];
      }),
      ...legend.marks,
      ...caption.toReversed().map((line, at) =>
        Plot.text([line], {
          frameAnchor: "bottom",
          dy: bottom - 6 - at * size.captionLine,
          fontSize: 11,
          fill: "#555",
        }),
      ),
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
  // Without paper of its own, the figure is black on black in a dark page.
  figure.insertAdjacentHTML("afterbegin", '<rect width="100%" height="100%" fill="white"></rect>');
  return `${figure.outerHTML}\n`;
}
