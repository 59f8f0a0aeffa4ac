// A material takes its alpha from its colour map, so an opacity map is merged with that into one image.
import type { MaterialMap, TextureData } from 'rastrum';
import type { Steps } from '../../common/pace.js';
import type { Geometry } from '../mesh/geometry.js';
import { inChunks } from '../steps.js';
import { levelsOf } from './texels.js';

export const [ALPHA, LUMINANCE] = [3, 4];
const IDENTITY = [1, 0, 0, 1, 0, 0];
const [LEAST_SIDE, LARGEST_SIDE] = [64, 4096];

/** The merged image along u or v. With `uvs`, it covers just those; without, it is placed as both maps are. */
export interface Axis {
  size: number;
  uvs?: { start: number; length: number };
  isBlurred?: boolean;
}

const sideOf = ({ width, height }: TextureData, axis: number): number => (axis === 0 ? width : height);
const placementOf = ({ transform = IDENTITY, texture }: MaterialMap): string =>
  [...Array.from(transform), texture.wrapS].join();

function* rangeOfUvs(geometries: Geometry[], axis: number): Steps<NonNullable<Axis['uvs']>> {
  let [least, most] = [Infinity, -Infinity];
  for (const { uvs = new Float32Array(0) } of geometries) {
    yield* inChunks(uvs.length, (start, end) => {
      for (let i = start + axis; i < end; i += 2) {
        if (!Number.isFinite(uvs[i])) continue;
        least = Math.min(least, uvs[i]);
        most = Math.max(most, uvs[i]);
      }
    });
  }
  return least <= most ? { start: least, length: Math.max(most - least, 1e-4) } : { start: 0, length: 1 };
}

/** Maps that are placed differently do not repeat together, so they are merged over all the uvs that are drawn. */
export function* layOut(color: MaterialMap | undefined, opacity: MaterialMap, geometries: Geometry[]): Steps<Axis[]> {
  if (!color || placementOf(color) === placementOf(opacity)) {
    const { width, height } =
      color && color.texture.data.length >= opacity.texture.data.length ? color.texture : opacity.texture;
    return [{ size: width }, { size: height }];
  }
  const axes: Axis[] = [];
  for (const axis of [0, 1]) {
    const uvs = yield* rangeOfUvs(geometries, axis);
    const sides = [color, opacity].map(({ texture }) => sideOf(texture, axis));
    const densities = [color, opacity].map(({ transform = IDENTITY }, i) => Math.abs(transform[axis * 3]) * sides[i]);
    const [wanted, most] = [Math.ceil(Math.max(...densities) * uvs.length), Math.max(LARGEST_SIDE, ...sides)];
    axes.push({ size: Math.min(Math.max(wanted, LEAST_SIDE), most), uvs, isBlurred: wanted > most * 2 });
  }
  return axes;
}

/** For each column or row of the merged image, where in the map's data its own starts. */
function offsetsOf({ texture, transform = IDENTITY }: MaterialMap, { size, uvs }: Axis, axis: number): Uint32Array {
  const [side, stride] = [sideOf(texture, axis), axis === 0 ? 4 : texture.width * 4];
  return new Uint32Array(size).map((_, i) => {
    if (!uvs) return Math.floor((i * side) / size) * stride;
    const uv = uvs.start + ((i + 0.5) / size) * uvs.length;
    const texel = Math.floor((uv * transform[axis * 3] + transform[4 + axis]) * side);
    return (
      (texture.wrapS === 'clamp' ? Math.min(Math.max(texel, 0), side - 1) : ((texel % side) + side) % side) * stride
    );
  });
}

export interface Opacity extends MaterialMap {
  channel: number;
  /** `-mm`'s base and gain. */
  range: number[];
}

/** Fills `data` with the colour map, or white, and with the opacity as alpha. */
export function* merge(
  color: MaterialMap | undefined,
  opacity: Opacity,
  axes: Axis[],
  data: Uint8Array,
): Steps<MaterialMap> {
  const base = color ?? {
    ...opacity,
    texture: { ...opacity.texture, width: 1, height: 1, data: Uint8Array.of(255, 255, 255, 255) },
  };
  const [[columns, rows], [maskColumns, maskRows]] = [base, opacity].map((map) =>
    axes.map((it, axis) => offsetsOf(map, it, axis)),
  );
  const [colors, mask] = [base.texture.data, opacity.texture.data];
  const [channel, levels] = [opacity.channel, levelsOf(opacity.range)];
  const [{ size: width, uvs: u }, { size: height, uvs: v }] = axes;
  const mergeRow = (y: number): void => {
    for (let x = 0, at = y * width * 4; x < width; x++) {
      for (let i = 0; i < 3; i++) data[at++] = colors[rows[y] + columns[x] + i];
      const texel = maskRows[y] + maskColumns[x];
      data[at++] =
        levels[
          channel === LUMINANCE
            ? (54 * mask[texel] + 183 * mask[texel + 1] + 19 * mask[texel + 2]) >> 8
            : mask[texel + channel]
        ];
    }
  };
  yield* inChunks(height, mergeRow, 1);

  const texture = { ...base.texture, width, height, data };
  if (!u || !v) return { texture, transform: base.transform };
  const transform = [1 / u.length, 0, 0, 1 / v.length, -u.start / u.length, -v.start / v.length];
  return { texture: { ...texture, wrapS: 'clamp', wrapT: 'clamp' }, transform };
}
