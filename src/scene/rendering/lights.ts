import { checkChoice, checkRange, checkVector } from '../../common/check.js';
import type { SurfaceLight } from './surface/types.js';
import type { Matrix } from '../../viewing/camera.js';
import type { Light } from '../graph/types.js';

const TYPES = { directional: 'directional', point: 'point', spot: 'spot' } as const;

/** A light in eye coordinates; nothing if a scale of zero has left it no direction. */
export function placeLight(light: Light, nodeToEye: Matrix): SurfaceLight | undefined {
  const { color: tint = [1, 1, 1], intensity = 1, range, innerConeAngle = 0, outerConeAngle = Math.PI / 4 } = light;
  const type = checkChoice('light.type', light.type, TYPES);
  checkRange('light.intensity', intensity, 0, Number.MAX_VALUE);
  const color = Array.from(checkVector('light.color', tint, 3), (channel) => channel * intensity);
  const position = [nodeToEye[12], nodeToEye[13], nodeToEye[14]];
  if (type === 'point') return { type, color, position, range };

  const [x, y, z] = nodeToEye.subarray(8, 11);
  const length = Math.sqrt(x * x + y * y + z * z);
  if (length === 0) return undefined;
  const direction = [-x / length, -y / length, -z / length];
  if (type === 'directional') return { type, color, direction };
  return { type, color, position, direction, range, innerConeAngle, outerConeAngle };
}
