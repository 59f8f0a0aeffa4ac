// An environment map in the device's memory. The first pass that samples it makes its cubes, on all threads.
import { checkArray, checkInteger, checkObject } from '../../../common/check.js';
import type { Dispatches } from '../../../device/commands/command-list.js';
import { Frame, MAX_SIDE, Panorama, TextureType } from '../../../device/generated/layout.js';
import { RGBA32F } from '../../../device/images/format.js';
import { countLevels } from '../../../device/images/layout.js';
import { type TextureView, createTexture, prepareTexture, storeTexture } from '../../../device/images/texture-view.js';
import type { Pass } from '../../../device/passes/pass.js';
import type { Queue } from '../../../device/queue.js';
import { Resource } from '../../../device/resources/resource.js';
import type { EnvironmentMap } from '../../graph/types.js';
import { Sky } from '../shadows/sky.js';

/** Sides of a face. */
const SHARPEST = 1024;
const SHARPEST_BLURRED = 256;
const SMALLEST = 32;
const MOST_BLURRED = 8;
/** The brightest that a texel counts as: sums of many must stay finite. */
const BRIGHTEST = 1e20;

const PURPOSE = 'the environment map';

/** The panorama's texels, and the two cubes that are made of them. */
class PanoramaResource extends Resource {
  readonly cubes: TextureView[] = [];

  override dispose(): void {
    super.dispose();
    for (const { images } of this.cubes) images[0].dispose();
  }
}

export class EnvironmentCubes {
  readonly resource: PanoramaResource;
  private readonly width: number;
  private readonly height: number;
  private isPrepared = false;
  private measured: Sky | undefined;

  constructor(
    { recorder }: Queue,
    private readonly map: EnvironmentMap,
  ) {
    this.width = checkInteger('environmentMap.width', checkObject('environmentMap', map).width, 1, MAX_SIDE);
    this.height = checkInteger('environmentMap.height', map.height, 1, MAX_SIDE);
    const data = checkArray('environmentMap.data', map.data, this.width * this.height * 3);
    const sharpSide = Math.min(SHARPEST, Math.max(SMALLEST, 1 << countLevels(Math.floor(this.width / 3), 1)));
    const blurredSide = Math.min(SHARPEST_BLURRED, sharpSide);
    const resource = (this.resource = new PanoramaResource(recorder, data.length * 4, PURPOSE, this));
    const addCube = (side: number, levelCount?: number): void => {
      const shape = { type: TextureType.Cube, format: RGBA32F, width: side, height: side, levelCount } as const;
      resource.cubes.push(createTexture(recorder, shape, undefined, PURPOSE));
    };
    try {
      addCube(sharpSide);
      addCube(blurredSide, countLevels(blurredSide / MOST_BLURRED, 1));
    } catch (error) {
      resource.dispose();
      throw error;
    }
    const { f32 } = recorder.device.heap;
    // One texel that is not a number would spread over every rough surface.
    for (let i = 0, first = resource.address / 4; i < data.length; i++)
      f32[first + i] = data[i] > 0 ? Math.min(data[i], BRIGHTEST) : 0;
  }

  get sky(): Sky {
    return (this.measured ??= Sky.ofMap(this.map));
  }

  dispose(): void {
    this.resource.dispose();
  }

  /** Returns the `Texture` records of the sharp cube and the blurred one. */
  sampleIn(pass: Pass): number[] {
    const { resource, width, height } = this;
    const [sharp, blurred] = resource.cubes.map((cube) => pass.storeOnce(cube, () => storeTexture(pass, cube)));
    if (this.isPrepared) return [sharp, blurred];
    const job = pass.reserve(Panorama.BYTES);
    for (const [field, value] of Object.entries({ texels: resource.useInPass(), width, height, sharp, blurred }))
      pass.heap.setWord(job + Panorama[field as keyof typeof Panorama], value);
    pass.preparations.push(() => this.prepare(pass, job));
    return [sharp, blurred];
  }

  private *prepare({ device }: Pass, job: number): Dispatches {
    const { heap, core, frame } = device;
    const [sharp, blurred] = this.resource.cubes;
    // An earlier pass may have got there first.
    if (this.isPrepared) return;
    heap.setWord(frame + Frame.job, job);
    for (const image of sharp.images) image.plane().noteWrite();
    yield ['projectPanorama', 6 * sharp.images[0].width];
    yield* prepareTexture(sharp, heap.word(job + Panorama.sharp));
    heap.setWord(frame + Frame.job, job);
    for (let level = 0; level < blurred.filteredLevels; level++) {
      heap.setWord(job + Panorama.level, level);
      yield ['blurPanorama', 6 * blurred.images[level].width];
      core.fillBorders(heap.word(job + Panorama.blurred), level);
    }
    this.isPrepared = true;
  }
}
