import { tracePoint, type Camera } from 'rastrum';
import { fixed, significant } from './widgets.js';

const [LEFT, RIGHT, TOP, BOTTOM] = [44, 376, 14, 176];
const SAMPLES = 200;

function shape(tag: string, attributes: Record<string, string | number>, ...children: (Node | string)[]) {
  const node = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
  node.append(...children);
  return node;
}

/** Window depth against distance, for a camera at the origin that looks down −z, with a dot at `marked`. */
export function depthPlot(camera: Camera, near: number, far: number, marked: number): SVGElement {
  const depthAt = (distance: number) => tracePoint(camera, [0, 0, -distance], [0, 0, 1, 1]).window[2];
  const x = (distance: number) => LEFT + ((RIGHT - LEFT) * distance) / far;
  const y = (depth: number) => BOTTOM + (TOP - BOTTOM) * depth;
  // Samples in geometric steps follow the steep start of the curve.
  const distances = Array.from({ length: SAMPLES + 1 }, (_, index) => near * (far / near) ** (index / SAMPLES));
  const label = (text: string, left: number, top: number, anchor = 'middle') =>
    shape('text', { x: left, y: top, 'text-anchor': anchor }, text);
  const description = `Depth against distance: it reaches ${fixed(depthAt(marked), 4)} at distance ${marked}`;

  return shape(
    'svg',
    { viewBox: '0 0 400 216', role: 'img', 'aria-label': description, class: 'depth-plot' },
    ...[0, 0.5, 1].flatMap((depth) => [
      shape('line', { x1: LEFT, x2: RIGHT, y1: y(depth), y2: y(depth) }),
      label(String(depth), LEFT - 6, y(depth) + 4, 'end'),
    ]),
    ...[0, 0.25, 0.5, 0.75, 1].map((part) => label(significant(part * far), x(part * far), BOTTOM + 16)),
    label('Distance from the eye', x(far / 2), BOTTOM + 34),
    shape('g', { transform: `translate(12 ${y(0.5)}) rotate(-90)` }, label('Window depth', 0, 0)),
    shape('polyline', { points: distances.map((distance) => `${x(distance)},${y(depthAt(distance))}`).join(' ') }),
    shape('circle', { cx: x(marked), cy: y(depthAt(marked)), r: 4 }),
  );
}
