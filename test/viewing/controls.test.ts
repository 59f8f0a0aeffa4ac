import { expect, expectTypeOf, test, vi } from 'vitest';
import { attachControls, type ControlsOptions, type ControlSurface } from '../../src/scene/controls/controls.js';
import { cameraMatrix, eyeDistance, fitCamera, resizeCamera, tracePoint } from '../../src/viewing/index.js';
import { CUBE, expectNear } from './cameras.js';

const at = (clientX: number, clientY: number, more = {}) => ({ clientX, clientY, pointerId: 1, buttons: 1, ...more });

/** A canvas of 100 CSS pixels and 200 device pixels. */
function setUp(options: Partial<ControlsOptions> = {}) {
  const box = { left: 0, top: 0, width: 100, height: 100 };
  const canvas = Object.assign(new EventTarget(), {
    width: 200,
    height: 200,
    tabIndex: -1,
    style: { touchAction: 'auto' },
    getBoundingClientRect: () => box,
  });
  const camera = fitCamera(CUBE, { view: 'front', projection: 'perspective' });
  const controls = attachControls(canvas, { camera, bounds: CUBE, ...options });
  const send = (type: string, fields: object) =>
    canvas.dispatchEvent(Object.assign(new Event(type, { cancelable: true }), fields));
  const trace = (point: number[]) => tracePoint(controls.camera, point, [0, 0, 200, 200]);
  const drag = (x: number, y: number, more = {}) => {
    send('pointerdown', at(50, 50, more));
    send('pointermove', at(x, y, more));
    send('pointerup', at(x, y, more));
  };
  return {
    canvas,
    camera,
    controls,
    send,
    drag,
    trace,
    onScreen: (point: number[]) => trace(point).window.slice(0, 2),
  };
}

test('a drag turns the model with the pointer, and ends on release', () => {
  expectTypeOf<HTMLCanvasElement>().toExtend<ControlSurface>();
  const { drag, send, onScreen, trace } = setUp();
  drag(75, 50);
  send('pointermove', at(0, 0));
  expectNear(onScreen([-1, 0, 1]), [100, 100]);
  expect(trace([-1, 0, 1]).inside).toBe(true);
});

test.each([
  [{ shiftKey: true }, {}],
  [{ buttons: 2 }, {}],
  [{}, { orbit: false }],
])('a drag with %o and %o pans', (held, options) => {
  const { drag, onScreen, controls } = setUp(options);
  drag(60, 45, held);
  expectNear(onScreen([0, 0, 0]), [120, 110]);
  expectNear(onScreen(controls.target), [100, 100]);
});

test('the wheel zooms about the pointer, and near and far follow', () => {
  const { send, onScreen, trace, controls } = setUp();
  const point = [0.5, 0.25, 0];
  const [x, y] = onScreen(point);
  for (const deltaY of [...Array<number>(40).fill(-100), ...Array<number>(80).fill(100)]) {
    expect(send('wheel', at(x / 2, 100 - y / 2, { deltaY, deltaMode: 0 }))).toBe(false);
    expectNear(onScreen(point), [x, y], 1e-5);
    expect(trace(point).inside).toBe(true);
  }
  const distance = -trace(point).eye[2];
  expect(distance).toBeGreaterThan(1000);
  expectNear([eyeDistance(controls.camera, 0), eyeDistance(controls.camera, 1)], [distance - 1, distance + 1], 0.02);
});

test('a pinch keeps the model under both fingers', () => {
  const { send, onScreen } = setUp();
  const finger = onScreen([0.5, 0, 0])[0] / 2;
  send('pointerdown', at(50, 50));
  send('pointerdown', at(finger, 50, { pointerId: 2 }));
  send('pointermove', at(90, 50, { pointerId: 2 }));
  expectNear([...onScreen([0, 0, 0]), ...onScreen([0.5, 0, 0])], [100, 100, 180, 100]);
});

test('keys orbit, pan, zoom and reset, and leave shortcuts alone', () => {
  const { send, controls, camera } = setUp();
  for (const event of [{ key: 'ArrowLeft' }, { key: 'ArrowUp', shiftKey: true }, { key: '+' }]) {
    send('keydown', event);
    expect(cameraMatrix(controls.camera)).not.toEqual(cameraMatrix(camera));
    send('keydown', { key: 'Home' });
    expect(controls.camera).toBe(camera);
  }
  expect(send('keydown', { key: '+', ctrlKey: true })).toBe(true);
  expect(controls.camera).toBe(camera);
});

test('a change of resolution during a drag does not move the pointer', () => {
  const { send, canvas, onScreen } = setUp({ orbit: false });
  send('pointerdown', at(50, 50));
  Object.assign(canvas, { width: 50, height: 50 });
  send('pointermove', at(60, 45));
  expectNear(onScreen([0, 0, 0]), [120, 110]);
});

test('resizeCamera gives what fitting at the new aspect would, where the height decides', () => {
  const tall = { min: [-1, -5, -1], max: [1, 5, 1] };
  for (const view of ['three-quarter', 'cabinet'] as const) {
    const resized = resizeCamera(fitCamera(tall, { view, aspect: 1 }), 2.5);
    Array.from(fitCamera(tall, { view, aspect: 2.5 }).projection).forEach((value, i) =>
      expect(resized.projection[i]).toBeCloseTo(value, 12),
    );
  }
  expect(() => resizeCamera(fitCamera(tall), 0)).toThrow('aspect must be greater than 0');
});

test('Home keeps the aspect of a camera that was assigned after a resize', () => {
  const { send, drag, controls, camera } = setUp();
  controls.camera = fitCamera(CUBE, { view: 'top', projection: 'perspective', aspect: 2 });
  drag(75, 50);
  send('keydown', { key: 'Home' });
  const { view, projection } = controls.camera;
  expect(view).toEqual(camera.view);
  expectNear([projection[0], projection[5]], [camera.projection[0] / 2, camera.projection[5]]);
});

test('nothing happens outside the viewport or after dispose', () => {
  const onChange = vi.fn();
  setUp({ onChange, viewport: [0, 0, 50, 200] }).drag(20, 20);
  const { drag, controls, canvas } = setUp({ onChange });
  drag(20, 20);
  controls.dispose();
  drag(20, 20);
  expect(onChange).toHaveBeenCalledTimes(1);
  expect([canvas.style.touchAction, canvas.tabIndex]).toEqual(['auto', -1]);
});
