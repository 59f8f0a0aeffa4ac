// regl on WebGL 1: 16,384 particles advected by float-texture ping-pong, then drawn as instanced streaks.
import createREGL from 'regl';
import type { Playing } from '../support/playing.js';
import { seeded, times } from '../support/random.js';

interface Step {
  state: createREGL.Texture2D | createREGL.Framebuffer2D;
  target: createREGL.Framebuffer2D;
}

const SIDE = 128;
const STEPS = 12;

export default async function setUp(canvas: HTMLCanvasElement): Promise<Playing> {
  const random = seeded(7);
  const extensions = ['ANGLE_instanced_arrays', 'OES_texture_float', 'WEBGL_color_buffer_float'];
  const regl = createREGL({ canvas, extensions, attributes: { preserveDrawingBuffer: true, antialias: false } });
  const floats = (data?: Float32Array) => regl.texture({ radius: SIDE, type: 'float', data });
  const start = floats(new Float32Array(times(SIDE * SIDE, () => [random(-2, 2), random(-1.2, 1.2), 0, 0]).flat()));
  const targets = times(2, () => regl.framebuffer({ color: floats(), depthStencil: false }));
  const shared = { uniforms: { state: regl.prop<Step, 'state'>('state') }, depth: { enable: false } };

  const advance = regl({
    ...shared,
    vert: `attribute vec2 corner; varying vec2 cell;
      void main() { cell = 0.5 * corner + 0.5; gl_Position = vec4(corner, 0, 1); }`,
    frag: `precision highp float; uniform highp sampler2D state; varying vec2 cell;
      void main() {
        vec2 p = texture2D(state, cell).xy;
        vec2 flow = vec2(sin(3.1 * p.y + cos(2.0 * p.x)), cos(2.7 * p.x + sin(2.3 * p.y)));
        gl_FragColor = vec4(p + 0.03 * flow, flow);
      }`,
    attributes: {
      corner: [
        [-1, -1],
        [3, -1],
        [-1, 3],
      ],
    },
    framebuffer: regl.prop<Step, 'target'>('target'),
    count: 3,
  });
  const cells = times(SIDE * SIDE, (i) => [((i % SIDE) + 0.5) / SIDE, (Math.floor(i / SIDE) + 0.5) / SIDE]);
  const draw = regl({
    ...shared,
    vert: `attribute vec2 corner, cell; uniform highp sampler2D state; varying vec2 spot; varying vec3 color;
      void main() {
        vec4 particle = texture2D(state, cell);
        vec2 along = normalize(particle.zw), across = vec2(-along.y, along.x);
        spot = corner;
        color = 0.55 + 0.45 * cos(atan(along.y, along.x) + vec3(0, 2.1, 4.2));
        gl_Position = vec4((particle.xy + 0.04 * corner.x * along + 0.007 * corner.y * across) * vec2(0.5625, 1), 0, 1);
      }`,
    frag: `precision mediump float; varying vec2 spot; varying vec3 color;
      void main() { gl_FragColor = vec4(0.5 * color * max(1.0 - dot(spot, spot), 0.0), 0); }`,
    attributes: {
      corner: [
        [-1, -1],
        [1, -1],
        [-1, 1],
        [1, 1],
      ],
      cell: { buffer: regl.buffer(cells), divisor: 1 },
    },
    blend: { enable: true, func: { src: 'one', dst: 'one' } },
    primitive: 'triangle strip',
    count: 4,
    instances: SIDE * SIDE,
  });

  function drawFrame() {
    regl.poll();
    for (let i = 0; i < STEPS; i++) advance({ state: i ? targets[(i - 1) % 2] : start, target: targets[i % 2] });
    regl.clear({ color: [0.02, 0.03, 0.07, 1] });
    draw({ state: targets[(STEPS - 1) % 2] });
  }
  return { canvas, drawFrame };
}
