// The geometry of the network's picture. Nodes and names keep their size in pixels; zooming only spreads them.
import type { Camera } from "./view.ts";

export type Point = readonly [x: number, y: number];

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Box {
  readonly centre: Point;
  readonly size: Size;
}

const widestScale = 1.2;

/** Shows all the points, with `margin` around them, but comes no further out than `leastScale`. */
export function framing(points: readonly Point[], sight: Size, margin: Size, leastScale: number): Camera {
  if (points.length === 0) return [0, 0, 1];
  const [xs, ys] = [points.map(([x]) => x), points.map(([, y]) => y)];
  const [left, right, top, bottom] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
  const across = (sight.width - margin.width) / (right - left || 1);
  const down = (sight.height - margin.height) / (bottom - top || 1);
  return [(left + right) / 2, (top + bottom) / 2, Math.max(leastScale, Math.min(across, down, widestScale))];
}

export function onScreen([x, y]: Point, [atX, atY, scale]: Camera, { width, height }: Size): Point {
  return [width / 2 + (x - atX) * scale, height / 2 + (y - atY) * scale];
}

/** The camera, moved no further than it takes to show the point with `margin` around it. */
export function showing([x, y]: Point, [atX, atY, scale]: Camera, sight: Size, margin: Size): Camera {
  const near = (at: number, target: number, pixels: number): number => {
    const reach = Math.max(0, pixels) / 2 / scale;
    return Math.max(target - reach, Math.min(target + reach, at));
  };
  return [near(atX, x, sight.width - margin.width), near(atY, y, sight.height - margin.height), scale];
}

export function overlap({ centre: [x1, y1], size: a }: Box, { centre: [x2, y2], size: b }: Box): boolean {
  return Math.abs(x1 - x2) < (a.width + b.width) / 2 && Math.abs(y1 - y2) < (a.height + b.height) / 2;
}

/** The least scale at which no two boxes overlap, where their centres are spread and their sizes are not. */
export function roomyScale(boxes: readonly Box[]): number {
  const needs = boxes.flatMap(({ centre: [x1, y1], size: a }, index) =>
    boxes
      .slice(index + 1)
      .map(({ centre: [x2, y2], size: b }) =>
        Math.min((a.width + b.width) / 2 / Math.abs(x1 - x2), Math.max(a.height, b.height) / Math.abs(y1 - y2)),
      ),
  );
  return Math.max(0, ...needs);
}

/** Short enough for an address. */
export function rounded([x, y, scale]: Camera): Camera {
  return [Math.round(x * 10) / 10, Math.round(y * 10) / 10, Number(scale.toPrecision(3))];
}
