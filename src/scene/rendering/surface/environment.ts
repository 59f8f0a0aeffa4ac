// An environment map in the device's memory. The first pass that samples it makes its cubes, on all threads.
import { checkArray, checkInteger, checkObject } from '../../../common/check.js';
import {
  MAX_SIDE,
  type Queue,
  RGBA32F,
  type Resource,
  TRILINEAR,
  type TextureShape,
  TextureType,
  type TextureView,
  Wrap,
  countLevels,
  writeTexels,
} from '../../../device/index.js';
import type { EnvironmentMap } from '../../graph/types.js';
import { Sky } from '../shadows/sky.js';

/** Sides of a face. */
const SHARPEST = 1024;
const SHARPEST_BLURRED = 256;
const SMALLEST = 32;
const MOST_BLURRED = 8;
/** The brightest that a texel counts as: sums of many must stay finite. */
const BRIGHTEST = 1e20;

/** Divides a side by the greatest whole number that leaves `enough`: the cube could not show the rest. */
const reduced = (side: number, enough: number): number => Math.floor(side / Math.max(1, Math.floor(side / enough)));

export class EnvironmentCubes {
  readonly sharp: TextureView;
  readonly blurred: TextureView;
  readonly resources: Resource[] = [];
  private measured: Sky | undefined;

  constructor(
    queue: Queue,
    private readonly map: EnvironmentMap,
  ) {
    const width = checkInteger('environmentMap.width', checkObject('environmentMap', map).width, 1, MAX_SIDE);
    const height = checkInteger('environmentMap.height', map.height, 1, MAX_SIDE);
    checkArray('environmentMap.data', map.data, width * height * 3);
    const create = (shape: Omit<TextureShape, 'format'>): TextureView => {
      const view = queue.createTexture({ ...shape, format: RGBA32F }, this, 'the environment map');
      this.resources.push(view.images[0].storage);
      return view;
    };
    const createCube = (source: TextureView, side: number, levelCount?: number): TextureView =>
      create({ type: TextureType.Cube, width: side, height: side, levelCount, source });
    const sharpSide = Math.min(SHARPEST, Math.max(SMALLEST, 1 << countLevels(Math.floor(width / 3), 1)));
    const blurredSide = Math.min(SHARPEST_BLURRED, sharpSide);
    try {
      const size = { width: reduced(width, 4 * SHARPEST), height: reduced(height, 2 * SHARPEST) };
      const sampler = { ...TRILINEAR, wrapS: Wrap.Repeat };
      const panorama = create({ type: TextureType.Flat, ...size, levelCount: 1, sampler });
      this.sharp = createCube(panorama, sharpSide);
      this.blurred = createCube(this.sharp, blurredSide, countLevels(blurredSide / MOST_BLURRED, 1));
      writePanorama(panorama, map);
    } catch (error) {
      this.dispose();
      throw error;
    }
  }

  get sky(): Sky {
    return (this.measured ??= Sky.ofMap(this.map));
  }

  dispose(): void {
    for (const resource of this.resources) resource.dispose();
  }
}

/** Each texel is the mean of those of the map that fall in it. */
function writePanorama({ images: [image] }: TextureView, map: EnvironmentMap): void {
  const { width, height } = image;
  const firstColumn = (x: number): number => Math.floor((x * map.width) / width);
  const firstRow = (y: number): number => Math.floor((y * map.height) / height);
  // One texel that is not a number would spread over every rough surface.
  const bounded = (value: number): number => (value > 0 ? Math.min(value, BRIGHTEST) : 0);
  writeTexels(image.plane(), { x: 0, y: 0, width, height }, ({ f32, origin, rowWords }) => {
    for (let y = 0; y < height; y++) {
      const [top, bottom] = [firstRow(y), firstRow(y + 1)];
      for (let x = 0, to = origin + y * rowWords; x < width; x++, to += 4) {
        const left = firstColumn(x);
        const right = firstColumn(x + 1);
        for (let channel = 0; channel < 3; channel++) {
          let sum = 0;
          for (let row = top; row < bottom; row++)
            for (let column = left; column < right; column++)
              sum += bounded(map.data[3 * (row * map.width + column) + channel]);
          f32[to + channel] = sum / ((right - left) * (bottom - top));
        }
        f32[to + 3] = 1;
      }
    }
  });
}
