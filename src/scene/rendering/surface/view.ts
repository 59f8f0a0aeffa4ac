// Writes the lights and the camera that all draws of one view share.
import { mat4, vec4 } from 'gl-matrix';
import { cos } from '../../../common/trigonometry.js';
import type { Pass } from '../../../device/passes/pass.js';
import {
  LightKind,
  PunctualLight as LightRecord,
  ViewUniforms as ViewRecord,
} from '../../../device/generated/layout.js';
import { sampleIn } from '../../../device/images/texture-view.js';
import type { Heap } from '../../../device/memory/heap.js';
import { storeShadows } from './shadows.js';
import type { PunctualLight, ViewUniforms } from './types.js';

/** The point that a projection sends to clip x = y = w = 0: the eye, which a parallel projection has at infinity. */
function centerOfProjection(projection: ArrayLike<number>): number[] {
  const inverse = mat4.invert(new Float64Array(16), Array.from(projection));
  if (!inverse) return [0, 0, 1, 0];
  const [x, y, z, w] = vec4.transformMat4(new Float64Array(4), [0, 0, 1, 0], inverse);
  const length = Math.sqrt(x * x + y * y + z * z);
  const isParallel = projection[3] === 0 && projection[7] === 0 && projection[11] === 0;
  const scale = isParallel ? (z < 0 ? -length : length) : w;
  return [x / scale, y / scale, z / scale, isParallel ? 0 : 1];
}

function writeLight(heap: Heap, record: number, light: PunctualLight): void {
  heap.zero(record, LightRecord.BYTES);
  heap.setFloats(
    record + LightRecord.color,
    [0, 1, 2].map((channel) => light.color[channel] / Math.PI),
  );
  if (light.type !== 'point') {
    const [x, y, z] = Array.from(light.direction);
    const length = Math.sqrt(x * x + y * y + z * z);
    heap.setFloats(record + LightRecord.towardsLight, [-x / length, -y / length, -z / length]);
  }
  heap.setWord(record + LightRecord.kind, light.type === 'directional' ? LightKind.Directional : LightKind.Positional);
  if (light.type === 'directional') return;

  heap.setFloats(record + LightRecord.position, light.position);
  if (light.range) heap.setFloat(record + LightRecord.inverseRangeSquared, 1 / (light.range * light.range));
  heap.setFloat(record + LightRecord.coneOffset, 1);
  if (light.type === 'point') return;

  const scale = 1 / Math.max(0.001, cos(light.innerConeAngle) - cos(light.outerConeAngle));
  heap.setFloat(record + LightRecord.coneScale, scale);
  heap.setFloat(record + LightRecord.coneOffset, -cos(light.outerConeAngle) * scale);
}

export function storeView(pass: Pass, view: ViewUniforms): number {
  const { heap } = pass;
  const record = pass.reserve(ViewRecord.BYTES);
  const lights = pass.reserve(view.lights.length * LightRecord.BYTES);
  view.lights.forEach((light, index) => writeLight(heap, lights + index * LightRecord.BYTES, light));
  heap.setFloats(record + ViewRecord.eye, centerOfProjection(view.projection));
  heap.setFloats(record + ViewRecord.ambient, [view.ambient[0], view.ambient[1], view.ambient[2], 0]);
  heap.setFloats(record + ViewRecord.toClipX, view.projection);
  heap.setWord(record + ViewRecord.behind, view.behind ? sampleIn(pass, view.behind) : 0);
  const { map } = view;
  const [sharp, blurred] = map ? [map.cubes.sharp, map.cubes.blurred].map((cube) => sampleIn(pass, cube)) : [0, 0];
  if (map) heap.setMatrix3(record + ViewRecord.toMapX, map.rotation);
  heap.setWord(record + ViewRecord.sharpMap, sharp);
  heap.setWord(record + ViewRecord.prefilteredMap, blurred);
  heap.setWord(record + ViewRecord.shadows, view.shadows ? storeShadows(pass, view, view.shadows, lights) : 0);
  heap.setWord(record + ViewRecord.lights, lights);
  heap.setWord(record + ViewRecord.lightCount, view.lights.length);
  heap.setFloat(record + ViewRecord.environment, view.environment);
  heap.setFloat(record + ViewRecord.exposure, view.exposure);
  heap.setFloats(record + ViewRecord.depthWhite, view.depthSpan);
  heap.setFlag(record + ViewRecord.toneMapping, view.toneMapping);
  return record;
}
