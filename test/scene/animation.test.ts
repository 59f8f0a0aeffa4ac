import { type AnimationChannel, SceneNode, applyAnimation } from 'rastrum';
import { describe, expect, it } from 'vitest';

function sample(channel: Omit<AnimationChannel, 'node'>, seconds: number): number[] {
  const node = new SceneNode();
  applyAnimation({ name: '', duration: 3, channels: [{ node, ...channel }] }, seconds);
  return node[channel.property];
}

const near = (values: number[]) => values.map((value) => expect.closeTo(value, 12) as unknown);
const aboutZ = (radians: number) => [0, 0, Math.sin(radians / 2), Math.cos(radians / 2)];

describe('applyAnimation', () => {
  const keys = { property: 'morphWeights', times: [1, 3, 4], values: [0, 10, 4, 20, 8, 0] } as const;

  it.each([
    [-5, [0, 10], [0, 10]],
    [1.5, [0, 10], [1, 12.5]],
    [3, [4, 20], [4, 20]],
    [3.5, [4, 20], [6, 10]],
    [9, [8, 0], [8, 0]],
  ])('steps and blends at %s s', (seconds, stepped, blended) => {
    expect(sample({ ...keys, interpolation: 'step' }, seconds)).toEqual(stepped);
    expect(sample(keys, seconds)).toEqual(blended);
  });

  it('follows a cubic whose slopes are per second', () => {
    // t³ between 1 and 3. The outer tangents are never read.
    const spline = { property: 'morphWeights', interpolation: 'cubic-spline', times: [1, 3] } as const;
    const at = (seconds: number) => sample({ ...spline, values: [99, 1, 3, 27, 27, 99] }, seconds)[0];
    expect([0, 1.5, 2, 2.5, 4].map(at)).toEqual(near([1, 3.375, 8, 15.625, 27]));
  });

  it.each([1, -1])('turns evenly by the shorter arc, to a quaternion of sign %s', (sign) => {
    const values = [...aboutZ(0), ...aboutZ(2).map((value) => value * sign)];
    expect(sample({ property: 'rotation', times: [0, 1], values }, 0.25)).toEqual(near(aboutZ(0.5)));
  });

  it('holds between equal rotations, and keeps a spline of rotations at unit length', () => {
    const [times, flat] = [
      [0, 1],
      [0, 0, 0, 0],
    ];
    expect(sample({ property: 'rotation', times, values: [...aboutZ(1), ...aboutZ(1)] }, 0.3)).toEqual(near(aboutZ(1)));
    const values = [flat, aboutZ(0), flat, flat, aboutZ(2), flat].flat();
    expect(sample({ property: 'rotation', interpolation: 'cubic-spline', times, values }, 0.5)).toEqual(
      near(aboutZ(1)),
    );
  });

  it('refuses values that do not fit the times, and a time that is no number', () => {
    expect(() => sample({ property: 'scale', times: [0, 1], values: [1, 1, 1, 2] }, 0)).toThrow(/4 values of scale/);
    expect(() => sample({ property: 'scale', times: [], values: [] }, 0)).toThrow(/0 times/);
    expect(() => sample(keys, NaN)).toThrow(/seconds/);
  });
});
