import { checkBoolean, checkObject, describe } from './common/check.js';
import { inBackground } from './common/platform.js';
import { WasmRasterizer } from './raster/rasterizer.js';
import type { Program, Rasterizer } from './raster/types.js';
import { checkShader } from './shader/glsl/check/index.js';
import { type Stage, inStage } from './shader/glsl/error.js';
import { emitForDrawing } from './shader/glsl/link/emit.js';
import { linkProgram } from './shader/glsl/link/index.js';
import { CompiledProgram } from './raster/programs/compiled-program.js';

export { ShaderError } from './shader/glsl/error.js';

export interface ProgramSource {
  /** GLSL ES 3.00 or 1.00. */
  vertex: string;
  fragment: string;
  /** Holds the source to the specification. By default `#version`, precision and the like may be left out. */
  strict?: boolean;
}

/**
 * Compiles two shaders to a WebAssembly module that runs on all of the rasterizer's threads.
 * Rejects with a `ShaderError` that says where the source is wrong.
 *
 * @example
 * const program = await compileProgram(raster, { vertex, fragment });
 * raster.draw(mesh, { program, uniforms: { matrix, map: texture } });
 */
export async function compileProgram(raster: Rasterizer, source: ProgramSource): Promise<Program> {
  const maker = WasmRasterizer.check(raster);
  const strict = checkBoolean('strict', checkObject('source', source).strict ?? false);
  function check(stage: Stage) {
    const text = source[stage];
    if (typeof text !== 'string') throw new TypeError(`${stage} must be a string of GLSL, not ${describe(text)}`);
    return { source: text, shader: inStage(stage, text, () => checkShader(text, stage, strict)) };
  }
  const tiers = emitForDrawing(linkProgram(check('vertex'), check('fragment')), 1, maker.queue.sharesMemory);
  const baseline = tiers.baseline();
  const compiled = await inBackground(WebAssembly.compile(baseline.code));
  maker.checkAlive();
  return new CompiledProgram(maker, baseline, tiers.optimize, compiled);
}
