// An environment map in the device's memory. The first frame that uses it makes its cubes, on all threads.
import { checkArray, checkInteger, checkObject } from '../../../common/check.js';
import type { Device } from '../../../device/device.js';
import { Frame, MAX_SIDE, Panorama, TextureType } from '../../../device/generated/layout.js';
import { countLevels, createFloatTexture } from '../../../device/images/float-texture.js';
import type { DrawList } from '../../../device/passes/draw-list.js';
import { prepareTextures } from '../../../device/passes/passes.js';
import type { Round } from '../../../device/threads/task-board.js';
import { Resource } from '../../../raster/resource.js';
import type { EnvironmentMap } from '../../graph/types.js';
import { Sky } from '../shadows/sky.js';

/** Sides of a face. */
const SHARPEST = 1024;
const SHARPEST_BLURRED = 256;
const SMALLEST = 32;
const MOST_BLURRED = 8;
/** The brightest that a texel counts as: sums of many must stay finite. */
const BRIGHTEST = 1e20;

export class EnvironmentResource extends Resource {
  /** `Texture` records. */
  readonly sharp: number;
  readonly blurred: number;
  private readonly sharpSize: number;
  private readonly blurredSize: number;
  private isPrepared = false;
  private measured: Sky | undefined;

  constructor(
    device: Device,
    private readonly map: EnvironmentMap,
  ) {
    super(device, 'environment map');
    const { heap } = device;
    const width = checkInteger('environmentMap.width', checkObject('environmentMap', map).width, 1, MAX_SIDE);
    const height = checkInteger('environmentMap.height', map.height, 1, MAX_SIDE);
    const data = checkArray('environmentMap.data', map.data, width * height * 3);
    this.sharpSize = Math.min(SHARPEST, Math.max(SMALLEST, 1 << countLevels(Math.floor(width / 3), 1)));
    this.blurredSize = Math.min(SHARPEST_BLURRED, this.sharpSize);

    const [job, texels, sharp, blurred] = heap.transaction('the environment map', (allocate) => {
      const cube = (size: number, levelCount?: number): number =>
        createFloatTexture(device, allocate, { type: TextureType.Cube, width: size, height: size, levelCount }).record;
      const levelCount = countLevels(this.blurredSize / MOST_BLURRED, 1);
      return [
        allocate(Panorama.BYTES),
        allocate(data.length * 4),
        cube(this.sharpSize),
        cube(this.blurredSize, levelCount),
      ];
    });
    const { f32 } = heap;
    // One texel that is not a number would spread over every rough surface.
    for (let i = 0, first = texels / 4; i < data.length; i++)
      f32[first + i] = data[i] > 0 ? Math.min(data[i], BRIGHTEST) : 0;
    for (const [field, value] of Object.entries({ texels, width, height, sharp, blurred }))
      heap.setWord(job + Panorama[field as keyof typeof Panorama], value);
    this.sharp = sharp;
    this.blurred = blurred;
    this.allocation.adopt(job, [texels, sharp, blurred]);
  }

  get sky(): Sky {
    return (this.measured ??= Sky.ofMap(this.map));
  }

  override usedBy(list: DrawList): number {
    const job = super.usedBy(list);
    if (!this.isPrepared) list.storeOnce(this, () => list.preludes.push(() => this.prepare(list, job)));
    return job;
  }

  private *prepare(list: DrawList, job: number): Generator<Round> {
    const { device } = this;
    const { heap, core, frame } = device;
    // An earlier frame may have got there first.
    if (this.isPrepared) return;
    heap.setWord(frame + Frame.job, job);
    yield ['projectPanorama', 6 * this.sharpSize];
    yield prepareTextures(device, list, [this.sharp]);
    heap.setWord(frame + Frame.job, job);
    for (let level = 0, size = this.blurredSize; size >= MOST_BLURRED; level++, size /= 2) {
      heap.setWord(job + Panorama.level, level);
      yield ['blurPanorama', 6 * size];
      core.fillBorders(this.blurred, level);
    }
    this.isPrepared = true;
  }
}
