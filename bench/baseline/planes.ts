// Interpolation. Depth, 1 / w and each attribute over w are linear on screen, so each is a plane over the pixels.
import type { Draw } from './draw.js';
import { ATTRIBUTES } from './mesh.js';

// Where each plane starts in `planes`. It is its value at pixel (0, 0), and its change with x and with y.
export const DEPTH = 0,
  INVERSE_W = 3,
  RED = 6,
  GREEN = 9,
  BLUE = 12,
  ALPHA = 15,
  U = 18,
  V = 21;
export const PER_X = 1,
  PER_Y = 2;

export const planes = new Float64Array(V + 3);

/** The primitive being drawn. Numbers in a typed array are never boxed on their way between functions. */
export const basis = new Float64Array(6);
// Its first corner in pixels, and how the weights of the other two change from pixel to pixel.
export const ORIGIN_X = 0,
  ORIGIN_Y = 1,
  B_PER_X = 2,
  B_PER_Y = 3,
  C_PER_X = 4,
  C_PER_Y = 5;

const primitive = { a: 0, b: 0, c: 0, hasAttributes: false };

export const valueAt = (plane: number, x: number, y: number) =>
  planes[plane] + planes[plane + PER_X] * x + planes[plane + PER_Y] * y;

function setPlane(plane: number, atA: number, atB: number, atC: number): void {
  const perX = (atB - atA) * basis[B_PER_X] + (atC - atA) * basis[C_PER_X];
  const perY = (atB - atA) * basis[B_PER_Y] + (atC - atA) * basis[C_PER_Y];
  planes[plane] = atA - perX * basis[ORIGIN_X] - perY * basis[ORIGIN_Y];
  planes[plane + PER_X] = perX;
  planes[plane + PER_Y] = perY;
}

/** Call once `basis` is set. Lines and points repeat their first corner. */
export function beginPrimitive({ mesh: { depths } }: Draw, a: number, b: number, c: number): void {
  primitive.a = a;
  primitive.b = b;
  primitive.c = c;
  primitive.hasAttributes = false;
  setPlane(DEPTH, depths[a * 2], depths[b * 2], depths[c * 2]);
}

/** Put off until a pixel passes the depth test, so that hidden primitives never pay for it. */
export function requireAttributePlanes(draw: Draw): void {
  if (!primitive.hasAttributes) setAttributePlanes(draw);
}

function setAttributePlanes({ mesh: { depths, attributes }, attributeScales, texture }: Draw): void {
  const { a, b, c } = primitive;
  const overA = depths[a * 2 + 1],
    overB = depths[b * 2 + 1],
    overC = depths[c * 2 + 1];
  setPlane(INVERSE_W, overA, overB, overC);
  const used = texture ? ATTRIBUTES : 4;
  for (let k = 0; k < used; k++) {
    const scale = attributeScales[k];
    setPlane(
      RED + k * 3,
      attributes[a * ATTRIBUTES + k] * overA * scale,
      attributes[b * ATTRIBUTES + k] * overB * scale,
      attributes[c * ATTRIBUTES + k] * overC * scale,
    );
  }
  primitive.hasAttributes = true;
}
