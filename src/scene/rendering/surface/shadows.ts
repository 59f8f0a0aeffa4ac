// Writes a view's shadow maps into its record, and into those of its lights.
import {
  ShadowMap as MapRecord,
  Shadows as ShadowsRecord,
  PunctualLight as LightRecord,
} from '../../../device/generated/layout.js';
import { sampleIn } from '../../../device/images/texture-view.js';
import { Compare, Filter, TRILINEAR, type TextureView } from '../../../device/index.js';
import type { Pass } from '../../../device/passes/pass.js';
import { multiply } from '../../../viewing/vectors.js';
import { flipsPicture } from '../../graph/transform.js';
import type { ShadowMap, Shadows, ViewUniforms } from './types.js';

const CLIP_TO_TEXTURE = [0.5, 0, 0, 0, 0, 0.5, 0, 0, 0, 0, 0.5, 0, 0.5, 0.5, 0.5, 1];

const filtered = (depths: TextureView, filter: Filter): TextureView => ({
  ...depths,
  sampler: { ...TRILINEAR, magFilter: filter, minFilter: filter, compare: Compare.LessEqual },
});

function storeMaps(pass: Pass, maps: readonly ShadowMap[]): number {
  const { heap } = pass;
  const stored = pass.recordOf(maps);
  if (stored !== undefined) return stored;
  const first = pass.reserveZeroed(maps.length * MapRecord.BYTES);
  maps.forEach((map, index) => {
    const record = first + index * MapRecord.BYTES;
    heap.setFloats(record + MapRecord.toMapX, multiply(CLIP_TO_TEXTURE, map.toClip));
    heap.setFloats(record + MapRecord.light, map.light ?? []);
    heap.setWord(record + MapRecord.comparisons, sampleIn(pass, filtered(map.depths, Filter.Linear)));
    if (!map.light) heap.setWord(record + MapRecord.depths, sampleIn(pass, filtered(map.depths, Filter.Nearest)));
    heap.setFloat(record + MapRecord.texelSize, map.texelSize);
    heap.setFloat(record + MapRecord.spread, map.spread);
  });
  return pass.remember(maps, first);
}

/** `lights` is the address of the view's lights, which have been written. */
export function storeShadows(pass: Pass, view: ViewUniforms, shadows: Shadows, lights: number): number {
  const { heap } = pass;
  [...shadows.lamps].forEach(([light, maps], number) => {
    const record = lights + view.lights.indexOf(light) * LightRecord.BYTES;
    heap.setWord(record + LightRecord.shadowMaps, storeMaps(pass, maps));
    heap.setWord(record + LightRecord.shadowMapCount, maps.length);
    heap.setWord(record + LightRecord.shadowNumber, number);
  });
  const record = pass.reserveZeroed(ShadowsRecord.BYTES);
  heap.setWord(record + ShadowsRecord.skyMaps, storeMaps(pass, shadows.sky));
  heap.setWord(record + ShadowsRecord.skyMapCount, shadows.sky.length);
  if (shadows.ground) {
    heap.setWord(record + ShadowsRecord.groundMap, sampleIn(pass, shadows.ground.map));
    heap.setFloat(record + ShadowsRecord.groundLight, shadows.ground.light);
    heap.setFloats(record + ShadowsRecord.footprintX, shadows.ground.footprint);
  }
  heap.setFlag(record + ShadowsRecord.flipsPicture, flipsPicture(view.projection));
  return record;
}
