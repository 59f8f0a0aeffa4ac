// Queues the shadow maps of one view, ahead of its own draws.
import { MAX_SHADOWED_LAMPS, TILE_SIZE, WIDEST_PENUMBRA } from '../../../device/generated/layout.js';
import type { Steps } from '../../../common/pace.js';
import { WasmRasterizer } from '../../../raster/rasterizer.js';
import type { Rasterizer } from '../../../raster/types.js';
import type { Bounds } from '../../../viewing/camera.js';
import { type Vector3, dot, invert, magnitude, multiply, normalize, transform } from '../../../viewing/vectors.js';
import type { RenderItem } from '../render-list.js';
import type { Settings } from '../settings.js';
import { submitDraws } from '../draw-call.js';
import type { ShadowMap, Shadows, PunctualLight, ViewUniforms } from '../surface/types.js';
import type { Uploads } from '../uploads.js';
import { boxAroundAll, costOf, findCasters } from './casters.js';
import { type LightCamera, lampCameras, orthographicCamera } from './light-cameras.js';
import { Sky } from './sky.js';

/** Fewer samples show as separate shadows; but each is a pass over the geometry, so a heavy scene gets fewer. */
const MAX_SKY_SAMPLES = 160;
const MIN_SKY_SAMPLES = 32;
const PRIMITIVE_BUDGET = 48e6;
/** Texels a side. */
const LARGEST_SKY_MAP = 320;
const LARGEST_LAMP_MAP = 2048;
/** Multiples of this spread thresholds evenly, and out of step with the samples' directions. */
const THRESHOLD_STEP = Math.SQRT2 - 1;

let studio: Sky | undefined;

const meanOf = (rgb: ArrayLike<number>): number => (rgb[0] + rgb[1] + rgb[2]) / 3;
const inTiles = (side: number, largest: number): number =>
  Math.min(largest, Math.max(1, Math.floor(side / TILE_SIZE)) * TILE_SIZE);

/** `size` is the view's, in pixels. Also gives the world's box around what casts; nothing if nothing does. */
export function* castShadows(
  raster: Rasterizer,
  uploads: Uploads,
  settings: Settings,
  items: readonly RenderItem[],
  view: ViewUniforms,
  size: readonly number[],
): Steps<{ shadows: Shadows; box: Bounds } | undefined> {
  const toWorld = invert('camera.view', settings.camera.view);
  const casters = yield* findCasters(items, settings, toWorld, view, uploads);
  if (casters.length === 0) return undefined;
  const box = boxAroundAll(casters);
  const inWorld = (vector: ArrayLike<number>, w: number) => transform(toWorld, vector, w).slice(0, 3) as Vector3;
  const eyeUnit = 1 / magnitude(inWorld([1, 0, 0], 0));

  function* drawMap(camera: LightCamera, side: number, threshold: number): Steps<ShadowMap> {
    const toClip = multiply(camera.projection, multiply(camera.view, toWorld));
    const seenFrom = { ...view, projection: toClip, lights: [], map: undefined };
    const programCamera = { view: settings.camera.view, projection: toClip };
    for (const { isTranslucent, materialState } of casters)
      if (isTranslucent) materialState.uniforms.alphaCutoff = threshold;
    const draws = submitDraws(raster, casters, seenFrom, programCamera);
    const depths = yield* WasmRasterizer.check(raster).drawDepths(side, draws);
    return { depths, toClip, texelSize: camera.texelSize * eyeUnit, spread: camera.spread * eyeUnit };
  }

  const viewSide = Math.sqrt(size[0] * size[1]);
  function* mapSky(): Steps<ShadowMap[]> {
    const { environment, ambient, map } = view;
    if (environment === 0 && meanOf(ambient) === 0) return [];
    const cost = casters.reduce((sum, caster) => sum + costOf(caster), 0);
    const count = Math.min(MAX_SKY_SAMPLES, Math.max(MIN_SKY_SAMPLES, Math.floor(PRIMITIVE_BUDGET / cost)));
    const side = inTiles(Math.min(viewSide, viewSide / 3 + 1.5 * TILE_SIZE), LARGEST_SKY_MAP);
    // A rotation is undone by its transpose.
    const rotation = Array.from(map?.rotation ?? [1, 0, 0, 0, 1, 0, 0, 0, 1]);
    const sky = map?.cubes.sky ?? (studio ??= Sky.ofStudio(WasmRasterizer.check(raster).device.core));
    const maps: ShadowMap[] = [];
    for (const { towards, size, brightness } of sky.sample(count)) {
      const inEye = normalize([0, 3, 6].map((at) => dot(rotation.slice(at, at + 3), towards)));
      const threshold = (0.5 + maps.length * THRESHOLD_STEP) % 1;
      const drawn = yield* drawMap(orthographicCamera(box, inWorld(inEye, 0), side, 2), side, threshold);
      maps.push({ ...drawn, light: [...inEye, size * (brightness * environment + meanOf(ambient))] });
    }
    return maps;
  }

  function* mapLamp(light: PunctualLight): Steps<ShadowMap[]> {
    const side = inTiles(viewSide, LARGEST_LAMP_MAP);
    const cameras =
      light.type === 'directional'
        ? [
            orthographicCamera(
              box,
              inWorld(
                Array.from(light.direction, (way) => -way),
                0,
              ),
              side,
              WIDEST_PENUMBRA,
            ),
          ]
        : lampCameras(box, inWorld(light.position, 1), side);
    const maps: ShadowMap[] = [];
    for (const camera of cameras) maps.push(yield* drawMap(camera, side, 0.5));
    return maps;
  }

  const brightest = view.lights
    .filter(({ color }) => meanOf(color) > 0)
    .sort((a, b) => meanOf(b.color) - meanOf(a.color))
    .slice(0, MAX_SHADOWED_LAMPS);
  const lamps = new Map<PunctualLight, ShadowMap[]>();
  for (const light of brightest) lamps.set(light, yield* mapLamp(light));
  return { box, shadows: { sky: yield* mapSky(), lamps } };
}
