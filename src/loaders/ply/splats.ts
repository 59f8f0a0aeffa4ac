// Gaussian splats, as discs: each has its Gaussian's mean colour, its opacity, and the area that it covers face on.
import type { Material, MeshData, Part } from 'rastrum';
import { srgbToLinear } from '../../common/srgb.js';
import type { ReadContext } from '../types.js';
import type { Element, Header } from './header.js';

/** The spherical harmonic of degree 0. */
const CONSTANT_HARMONIC = 0.28209479177387814;
/** In standard deviations. A disc of √8 would cover just as much as the Gaussian. */
const DIAMETER = 3;
/** In pixels. Splats are trained under a blur of about this size, and far ones would vanish without it. */
const LEAST_SIZE = 1.5;
const NEARLY_OPAQUE = 0.99;
const BYTES_EACH = 5 * 4;

/** (1 + y + y²/2 + y³/6)^256 with y = x/256, since `Math.exp` differs between engines. NaN counts as very small. */
function exp(x: number): number {
  const y = (x > -40 ? Math.min(x, 40) : -40) / 256;
  let power = 1 + y * (1 + y * (1 / 2 + y / 6));
  for (let i = 0; i < 8; i++) power *= power;
  return power;
}

export function refuseCompressedSplats({ elements }: Header): void {
  const isPacked = ({ name, properties }: Element) =>
    name === 'vertex' && properties.some((property) => property.name === 'packed_position');
  if (elements.some(isPacked))
    throw new Error('compressed Gaussian splats cannot be read: export them as an uncompressed PLY file');
}

export interface SplatColumns {
  /** Takes each vertex's record in turn. */
  add(record: Float64Array): void;
  finish(positions: Float32Array): Part;
}

/** Undefined unless the vertices are splats. */
export function openSplats({ properties, count }: Element, context: ReadContext): SplatColumns | undefined {
  const find = (name: string): number => properties.findIndex((it) => it.name === name && !it.countType);
  const harmonics = ['f_dc_0', 'f_dc_1', 'f_dc_2'].map(find);
  if (harmonics.includes(-1)) return undefined;
  // Opacity is stored as its logit, and scales as their logarithms. Flat splats have only two.
  const [logit, first, second, third] = ['opacity', 'scale_0', 'scale_1', 'scale_2'].map(find);

  context.budget.take(count * BYTES_EACH, 'the splats');
  const colors = new Float32Array(count * 4);
  const sizes = first < 0 || second < 0 ? undefined : new Float32Array(count);
  let [splat, leastOpacity] = [0, 1];
  return {
    add(record) {
      for (let channel = 0; channel < 3; channel++)
        colors[splat * 4 + channel] = srgbToLinear(0.5 + CONSTANT_HARMONIC * record[harmonics[channel]]);
      const opacity = logit < 0 ? 1 : 1 - 1 / (1 + exp(record[logit]));
      colors[splat * 4 + 3] = opacity;
      if (opacity < leastOpacity) leastOpacity = opacity;
      if (sizes) {
        const a = record[first];
        const b = record[second];
        const c = third < 0 ? -Infinity : record[third];
        sizes[splat] = DIAMETER * exp(Math.max(a + b, a + c, b + c) / 2);
      }
      splat++;
    },
    finish(positions) {
      context.warn('Gaussian splats are drawn as round points, without their shapes and view-dependent colours');
      const alphaMode = leastOpacity < NEARLY_OPAQUE ? 'blend' : 'opaque';
      const material: Material = { shading: 'unlit', alphaMode, pointShape: 'round', pointSize: LEAST_SIZE };
      const geometry: MeshData = { mode: 'points', positions, colors, sizes };
      return { geometry, material };
    },
  };
}
