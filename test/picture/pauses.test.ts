import { SceneNode } from 'rastrum';
import { expect, it } from 'vitest';
import { dropStrays } from '../../src/picture/survey/strays.js';
import { pointsInSteps } from '../../src/scene/graph/measure.js';

it('measuring a large scene and looking for its strays may pause many times', () => {
  const positions = Float32Array.from({ length: 3e6 }, (_, i) => (i === 0 ? 1e6 : i % 101));
  const scene = new SceneNode({ parts: [{ geometry: { mode: 'points', positions } }] });
  expect([...pointsInSteps(scene)].length).toBeGreaterThan(20);
  expect([...dropStrays(scene, { min: [0, 0, 0], max: [1e6, 100, 100] })].length).toBeGreaterThan(40);
  expect(scene.parts[0].geometry.indices).toHaveLength(999_999);
});
