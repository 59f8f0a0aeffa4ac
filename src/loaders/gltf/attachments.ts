// What a node can carry besides a mesh.
import type { Camera, Node } from '@gltf-transform/core';
import type { InstancedMesh, Light as FileLight } from '@gltf-transform/extensions';
import { mat4 } from 'gl-matrix';
import type { Instances, Lens, Light } from 'rastrum';
import { MAX_INSTANCES } from '../../limits.js';
import { readColors, readFloats } from './accessors.js';

/** `hasFar` is needed because glTF-Transform puts a number where the file means infinity. */
export function readLens(camera: Camera, hasFar: boolean): Lens {
  const [near, far] = [camera.getZNear(), camera.getZFar()];
  if (camera.getType() === 'perspective') {
    const aspect = camera.getAspectRatio() || undefined;
    return { type: 'perspective', fovY: camera.getYFov(), aspect, near, far: hasFar ? far : undefined };
  }
  const [halfWidth, halfHeight] = [Math.abs(camera.getXMag()), Math.abs(camera.getYMag())];
  return { type: 'orthographic', height: 2 * halfHeight, aspect: halfWidth / halfHeight, near, far };
}

export function readLight(node: Node): Light | undefined {
  const light = node.getExtension<FileLight>('KHR_lights_punctual');
  if (!light) return undefined;
  const type = light.getType();
  return {
    type,
    color: light.getColor(),
    intensity: light.getIntensity(),
    range: light.getRange() || undefined,
    ...(type === 'spot' && { innerConeAngle: light.getInnerConeAngle(), outerConeAngle: light.getOuterConeAngle() }),
  };
}

export function readInstances(node: Node): Instances | undefined {
  const batch = node.getExtension<InstancedMesh>('EXT_mesh_gpu_instancing');
  const counts = batch?.listAttributes().map((accessor) => accessor.getCount()) ?? [];
  if (!batch || counts.length === 0) return undefined;
  const [count] = counts;
  if (counts.some((other) => other !== count)) throw new RangeError("a node's instance attributes differ in length");
  if (count > MAX_INSTANCES) throw new RangeError(`a node has ${count} instances; the limit is ${MAX_INSTANCES}`);

  function attribute(name: string, fallback: number[]): (instance: number) => Float32Array | number[] {
    const [accessor, size] = [batch?.getAttribute(name), fallback.length];
    const values = accessor && readFloats(accessor, name, size);
    return (instance) => values?.subarray(instance * size, (instance + 1) * size) ?? fallback;
  }
  const translation = attribute('TRANSLATION', [0, 0, 0]);
  const rotation = attribute('ROTATION', [0, 0, 0, 1]);
  const scale = attribute('SCALE', [1, 1, 1]);
  const matrices = new Float32Array(count * 16);
  for (let i = 0; i < count; i++)
    mat4.fromRotationTranslationScale(matrices.subarray(i * 16, i * 16 + 16), rotation(i), translation(i), scale(i));
  const colors = batch.getAttribute('_COLOR_0');
  return { matrices, colors: colors ? readColors(colors, '_COLOR_0') : undefined };
}
