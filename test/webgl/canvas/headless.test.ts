import { readFileSync } from 'node:fs';
import { createCanvas, installWebGL } from 'rastrum/webgl';
import { describe, expect, it } from 'vitest';
import { drawableOf } from '../../../src/webgl/canvas/drawable.js';
import { VERTEX_300, buildProgram, drawFullViewport, expectError, expectNoError, readPixel } from '../support.js';

function open(width, height, attributes = {}) {
  const canvas = createCanvas(width, height, { threads: 1 });
  return { canvas, gl: canvas.getContext('webgl2', attributes)! };
}

function fill(gl, ...color: number[]) {
  gl.clearColor(...color.map((value) => value / 255));
  gl.clear(gl.COLOR_BUFFER_BIT);
}

const queueOf = (canvas) => drawableOf(canvas)!.context.queue;
const firstPixel = (canvas) => [...canvas.readFrame().color.subarray(0, 4)];

describe('createCanvas', () => {
  it('keeps its first context, and has no other', () => {
    const canvas = createCanvas(2, 2);
    expect(canvas.getContext('2d')).toBeNull();
    const gl = canvas.getContext('webgl')!;
    expect(gl.canvas).toBe(canvas);
    expect(canvas.getContext('experimental-webgl')).toBe(gl);
    expect(canvas.getContext('webgl2')).toBeNull();
  });

  it('refuses bad arguments', () => {
    expect(() => createCanvas(-1, 2)).toThrow('width must be a whole number');
    expect(() => createCanvas(2, NaN)).toThrow('height must be a whole number');
    expect(() => createCanvas(2, 2, { threads: 0 })).toThrow('threads must be a whole number');
    expect(() => createCanvas(2, 2).readFrame()).toThrow('call getContext first');
    expect(() => createCanvas(2, 2).getContext('webgl', { powerPreference: 'most' as never })).toThrow(TypeError);
    expect(() => installWebGL({ when: 'never' as never })).toThrow("when must be one of 'missing', 'always'");
  });

  it('makes objects of the classes that installWebGL defines, when forced, in a scope with no canvases', () => {
    const window: Partial<typeof globalThis> = {};
    installWebGL({ window });
    expect(Object.getOwnPropertyNames(window)).toEqual([]);

    installWebGL({ window, when: 'always' });
    const { gl } = open(1, 1);
    expect(gl).toBeInstanceOf(window.WebGL2RenderingContext);
    expect(gl.createTexture()).toBeInstanceOf(window.WebGLTexture);
    expect(createCanvas(1, 1, { threads: 1 }).getContext('webgl')).toBeInstanceOf(window.WebGLRenderingContext);
  });

  it('gives a copy of the frame, top row first', () => {
    const { canvas, gl } = open(1, 2);
    gl.enable(gl.SCISSOR_TEST);
    gl.scissor(0, 1, 1, 1);
    fill(gl, 255, 0, 0, 255);
    const frame = canvas.readFrame();
    fill(gl, 0, 255, 0, 255);
    expect(firstPixel(canvas)).toEqual([0, 255, 0, 255]);
    expect(frame).toEqual({ width: 1, height: 2, color: Uint8Array.of(255, 0, 0, 255, 0, 0, 0, 0) });
  });

  it.each([
    [{}, [0, 0, 0, 0], [255, 85, 0, 51]],
    [{ antialias: false }, [0, 0, 0, 0], [255, 85, 0, 51]],
    [{ premultipliedAlpha: false }, [0, 0, 0, 0], [51, 17, 0, 51]],
    [{ alpha: false }, [0, 0, 0, 255], [51, 17, 0, 255]],
  ])('gives straight alpha with %j', (attributes, blank, filled) => {
    const { canvas, gl } = open(2, 2, attributes);
    expect(firstPixel(canvas)).toEqual(blank);
    fill(gl, 51, 17, 0, 51);
    expect([firstPixel(canvas), firstPixel(canvas)]).toEqual([filled, filled]);
    expect(readPixel(gl).slice(0, 3)).toEqual([51, 17, 0]);
  });

  it.each([
    [true, [0, 128, 255]],
    [false, [0, 255]],
  ])('smooths edges if antialias is %s', (antialias, levels) => {
    const { canvas, gl } = open(4, 4, { antialias });
    buildProgram(
      gl,
      '#version 300 es\nin vec4 position; void main() { gl_Position = vec4((position.xy - 1.0) / 2.0, 0, 1); }',
      '#version 300 es\nout lowp vec4 color; void main() { color = vec4(1); }',
    );
    drawFullViewport(gl);
    const alphas = canvas.readFrame().color.filter((_, index) => index % 4 === 3);
    expect([...new Set(alphas.sort())]).toEqual(levels);
  });

  it('has depth and stencil only as asked', () => {
    const bits = ({ gl }) => [gl.getParameter(gl.DEPTH_BITS), gl.getParameter(gl.STENCIL_BITS)];
    expect(bits(open(1, 1))).toEqual([24, 0]);
    expect(bits(open(1, 1, { depth: false, stencil: true }))).toEqual([0, 8]);
  });

  it('is a source for textures', () => {
    const source = open(1, 1, { premultipliedAlpha: false });
    fill(source.gl, 200, 100, 50, 0);
    const { gl } = open(1, 1);
    buildProgram(
      gl,
      VERTEX_300,
      '#version 300 es\nuniform sampler2D map; out lowp vec4 color; void main() { color = texelFetch(map, ivec2(0), 0); }',
    );
    gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
    for (const image of [source.canvas, { width: 1, height: 1, data: Uint8Array.of(200, 100, 50, 0) }]) {
      gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, gl.RGBA, gl.UNSIGNED_BYTE, image as never);
      drawFullViewport(gl);
      expect(readPixel(gl)).toEqual([200, 100, 50, 0]);
    }
  });
});

describe('the drawing buffer', () => {
  it('is cleared by changing a side, and not by setting it to what it was', () => {
    const { canvas, gl } = open(2, 2);
    fill(gl, 255, 255, 255, 255);
    canvas.width = 2;
    expect(readPixel(gl)).toEqual([255, 255, 255, 255]);
    canvas.width = 5.5;
    expect([gl.drawingBufferWidth, readPixel(gl)]).toEqual([5, [0, 0, 0, 0]]);
    expect([...gl.getParameter(gl.VIEWPORT)]).toEqual([0, 0, 2, 2]);
  });

  it('is at least one pixel', () => {
    const { gl } = open(0, 0);
    expect([gl.drawingBufferWidth, gl.drawingBufferHeight]).toEqual([1, 1]);
  });

  it('is whole at 8K', () => {
    const { canvas, gl } = open(7680, 4320, { stencil: true });
    gl.enable(gl.SCISSOR_TEST);
    gl.scissor(7679, 0, 1, 1);
    fill(gl, 0, 255, 0, 255);
    const { width, height, color } = canvas.readFrame();
    expect([width, height, ...color.subarray(-8)]).toEqual([7680, 4320, 0, 0, 0, 0, 0, 255, 0, 255]);
  });

  it('refuses a size that cannot be drawn, and keeps its picture', () => {
    expect(() => createCanvas(16385, 8)).toThrow('width must be a whole number from 0 to 16384');
    expect(() => open(16384, 16384)).toThrow(/a 16384×16384 canvas needs \d+ MB.*antialias: false/);
    const { canvas, gl } = open(16384, 2);
    fill(gl, 255, 0, 0, 255);
    expect(() => (canvas.height = 20_000)).toThrow('height must be');
    expect(() => (canvas.height = 16384)).toThrow('Out of memory');
    expect([canvas.height, gl.drawingBufferHeight, firstPixel(canvas)]).toEqual([2, 2, [255, 0, 0, 255]]);
  });

  it('takes the formats of drawingBufferStorage', () => {
    const { canvas, gl }: { canvas; gl } = open(1, 1);
    expectError(gl, 'INVALID_ENUM', () => gl.drawingBufferStorage(gl.RGBA16F, 2, 2));
    gl.getExtension('EXT_color_buffer_float');
    gl.drawingBufferStorage(gl.RGBA16F, 3, 2);
    fill(gl, 510, 51, 0, 255);
    const floats = new Float32Array(4);
    gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.FLOAT, floats);
    expect([canvas.width, floats[0], firstPixel(canvas)]).toEqual([3, 2, [255, 51, 0, 255]]);
    gl.drawingBufferStorage(gl.SRGB8_ALPHA8, 1, 1);
    fill(gl, 55, 0, 0, 255);
    expect(firstPixel(canvas)).toEqual([128, 0, 0, 255]);
    expectNoError(gl);
  });
});

describe("headless-gl's extensions", () => {
  it('resize and destroy', () => {
    const canvas = createCanvas(2, 2, { threads: 1 });
    const gl = canvas.getContext('webgl', { preserveDrawingBuffer: true })!;
    gl.getExtension('STACKGL_resize_drawingbuffer').resize(20, 5);
    fill(gl, 255, 0, 0, 255);
    expect([gl.drawingBufferWidth, gl.drawingBufferHeight, readPixel(gl, 19, 4)]).toEqual([20, 5, [255, 0, 0, 255]]);
    gl.getExtension('STACKGL_destroy_context').destroy();
    expect([gl.isContextLost(), queueOf(canvas).recorder.memory.heldBytes]).toEqual([true, 0]);
  });
});

it('the manual names every extension, and no other', () => {
  const manual = readFileSync(new URL('../../../docs/webgl.md', import.meta.url), 'utf8');
  const named = [.../^## Extensions$(.*?)^## /ms.exec(manual)![1].matchAll(/`(\w+)`/g)].map(([, name]) => name);
  const offered = ['webgl', 'webgl2'].flatMap((kind) => createCanvas(1, 1).getContext(kind)!.getSupportedExtensions());
  expect(new Set(named)).toEqual(new Set(offered));
});
