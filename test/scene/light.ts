import { SceneNode } from 'rastrum';
import { expect } from 'vitest';
import { FRONT, openStage, square } from './stage.js';

const toSrgb = (light) => 255 * (light <= 0.0031308 ? 12.92 * light : 1.055 * Math.min(light, 1) ** (1 / 2.4) - 0.055);
export const toLinear = (byte) => (byte <= 10 ? byte / 255 / 12.92 : ((byte / 255 + 0.055) / 1.055) ** 2.4);
export const map = (...data) => ({ texture: { width: data.length / 4, height: 1, data, magFilter: 'nearest' } });
export const wall = (material, options = {}) => square(material, { scale: [2, 2, 2], ...options });
export const lamp = (light, translation = [0, 0, 1]) => new SceneNode({ light, translation }).lookAt([0, 0, 0]);
export const sun = (from?, intensity = Math.PI) => lamp({ type: 'directional', intensity }, from);
export const BARE = { environment: 0, toneMapping: false };

/** The pixel on the view axis of a 33 × 33 frame. */
export async function center(scene, options = BARE) {
  const { draw } = await openStage(33);
  return (await draw(scene, FRONT, options)).at(16, 16);
}

export function expectLight(pixel, linear, levels = 0.75) {
  linear.forEach((light, channel) => expect(Math.abs(pixel[channel] - toSrgb(light))).toBeLessThanOrEqual(levels));
}
