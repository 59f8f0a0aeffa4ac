// What a node can carry besides a mesh.
import type { GLTF } from '@gltf-transform/core';
import type { Lens, Light } from 'rastrum';
import { extensionOf } from './extensions.js';
import type { OpenFile } from './resources.js';

interface FileLight extends Pick<Light, 'type' | 'color' | 'intensity' | 'range'> {
  spot?: Pick<Light, 'innerConeAngle' | 'outerConeAngle'>;
}

const LIGHTS = 'KHR_lights_punctual';
const LIGHT_TYPES = ['directional', 'point', 'spot'];

export function readLens({ type, perspective, orthographic }: GLTF.ICamera, { context }: OpenFile): Lens | undefined {
  if (type === 'perspective' && perspective) {
    const { yfov, aspectRatio, znear, zfar } = perspective;
    return { type, fovY: yfov, aspect: aspectRatio || undefined, near: znear, far: zfar };
  }
  if (type === 'orthographic' && orthographic) {
    const { xmag, ymag, znear, zfar } = orthographic;
    return { type, height: 2 * Math.abs(ymag), aspect: Math.abs(xmag / ymag), near: znear, far: zfar };
  }
  context.warn('a camera was left out: it is neither perspective nor orthographic');
  return undefined;
}

export function readLight(node: GLTF.INode, { json, context }: OpenFile): Light | undefined {
  const index = extensionOf<{ light: number }>(node, LIGHTS)?.light;
  if (index === undefined) return undefined;
  const { lights } = extensionOf<{ lights: FileLight[] }>(json, LIGHTS)!;
  const { type, color = [1, 1, 1], intensity = 1, range, spot } = lights[index];
  if (!LIGHT_TYPES.includes(type)) {
    context.warn('a light was left out: it is not directional, point or spot');
    return undefined;
  }
  const { innerConeAngle = 0, outerConeAngle = Math.PI / 4 } = spot ?? {};
  return {
    type,
    color,
    intensity,
    range: range || undefined,
    ...(type === 'spot' && { innerConeAngle, outerConeAngle }),
  };
}
