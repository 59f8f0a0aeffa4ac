import { checkShader } from '../../src/shader/glsl/check/index.js';
import { emitForDrawingAt } from '../../src/shader/glsl/link/emit.js';
import { linkProgram } from '../../src/shader/glsl/link/index.js';
import { validate } from '../../src/shader/ir/validate.js';
import { CompiledProgram } from '../../src/raster/programs/compiled-program.js';

export function link(sources) {
  const check = (stage) => ({ source: sources[stage], shader: checkShader(sources[stage], stage, false) });
  return linkProgram(check('vertex'), check('fragment'));
}

const validated = (passes) => [validate, ...passes.flatMap((pass) => [pass, validate])];

/** A program that stays in one tier. Its IR is validated after each pass. */
export function compileAt(raster, linked, tier) {
  const checking = { ...tier, passes: validated(tier.passes), orderings: validated(tier.orderings) };
  const module = emitForDrawingAt(checking, linked, 1, raster.queue.sharesMemory);
  return new CompiledProgram(raster, module, () => module, undefined);
}
