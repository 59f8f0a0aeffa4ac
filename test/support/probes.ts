// Reads exact 32-bit values out of shaders, one in each pixel, so that renderers can be compared number by number.
import type { Job, JobDraw, JobShader, Rendering } from '../../bench/job.js';
import { HEADER } from '../../bench/shaders/programs.js';
import { quad } from '../../bench/shapes.js';
import type { Stage } from '../../src/shader/glsl/error.js';

/** `source` defines `void probe()`, which calls `emit` `count` times. Each trial has other `nextBits()`. */
export interface Probe {
  source: string;
  count: number;
  stage?: Stage;
  texture?: JobDraw['texture'];
}

const SUPPORT = `
uniform vec4 tint;
int trial, wanted;
uint state, answer;
void emit(uint bits) { answer = wanted == 0 ? bits : answer; wanted--; }
void emit(int value) { emit(uint(value)); }
void emit(bool value) { emit(uint(value)); }
void emit(float value) { emit(floatBitsToUint(value)); }
uint nextBits() {
  state = (state ^ (state >> 15)) * 2246822519u + 374761393u;
  return state ^ (state >> 13);
}
float nextFloat(float low, float high) { return low + (high - low) * (float(nextBits() >> 20) / 4096.0); }`;

const RUN = `
uint run(ivec2 pixel) {
  trial = pixel.x;
  wanted = pixel.y;
  state = uint(trial + 1) * 2654435761u;
  answer = 0u;
  probe();
  return answer;
}`;

const TO_COLOR = 'vec4((uvec4(bits) >> uvec4(0, 8, 16, 24)) & 255u) / 255.0';

function programOf({ source, count, stage = 'fragment' }: Probe, trials: number): JobShader {
  const probe = `${HEADER}${SUPPORT}\n${source}${RUN}`;
  if (stage === 'fragment') {
    return {
      vertex: `${HEADER}\nlayout(location = 0) in vec4 position;\nvoid main() { gl_Position = position; }`,
      fragment: `${probe}
out vec4 result;
void main() { uint bits = run(ivec2(gl_FragCoord.xy - tint.xy)); result = ${TO_COLOR}; }`,
    };
  }
  return {
    vertex: `${probe}
flat out uint bits;
void main() {
  ivec2 pixel = ivec2(gl_VertexID % ${trials}, gl_VertexID / ${trials});
  gl_Position = vec4(vec2(2 * pixel + 1) / vec2(${trials}, ${count}) - 1.0, 0, 1);
  gl_PointSize = 1.0;
  bits = run(pixel);
}`,
    fragment: `${HEADER}\nflat in uint bits;\nout vec4 result;\nvoid main() { result = ${TO_COLOR}; }`,
  };
}

/** One frame for all the probes, and the way to read `[value][trial]` of any of them from its rendering. */
export function probeFrame(probes: readonly Probe[], trials: number) {
  const bottoms: number[] = [];
  let height = 0;
  const draws = probes.map((probe): JobDraw => {
    const { count, stage, texture } = probe;
    const bottom = height;
    bottoms.push(bottom);
    height += count;
    return {
      mesh: stage === 'vertex' ? { mode: 'points', positions: new Float32Array(trials * count * 3) } : quad(),
      shader: programOf(probe, trials),
      texture,
      viewport: [0, bottom, trials, count],
      color: [0, bottom, 0, 0],
    };
  });
  const job: Job = { width: trials, height, clear: [0, 0, 0, 0], draws };
  function read({ color }: Rendering, index: number): Uint32Array[] {
    return Array.from({ length: probes[index].count }, (_, value) => {
      const start = (height - 1 - bottoms[index] - value) * trials * 4;
      return new Uint32Array(color.slice(start, start + trials * 4).buffer);
    });
  }
  return { job, read };
}

export const asFloats = (bits: Uint32Array) => new Float32Array(bits.buffer, bits.byteOffset, bits.length);
