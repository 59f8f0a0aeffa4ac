import { Extension } from '../../shader/glsl/dialect.js';
import { ShaderError, type Stage } from '../../shader/glsl/error.js';
import type { CheckedStage } from '../../shader/glsl/link/index.js';
import { GlObject, WebGLShader, objectOf } from '../api/objects.js';
import type { Context } from '../context/context.js';

/** A link error that has no position in the source. */
export class LinkError extends Error {}

/** Libraries parse this form, to show the source around the line. Any other error is thrown again. */
export function infoLogOf(error: unknown, namesStage: boolean): string {
  if (error instanceof LinkError) return `ERROR: ${error.message}\n`;
  if (!(error instanceof ShaderError)) throw error;
  const { file, line } = error.stated;
  return `ERROR: ${file}:${line}: ${namesStage ? `in the ${error.stage} shader, ` : ''}${error.reason}\n`;
}

/** What each of a context's extensions lets its shaders ask for. */
const IN_SHADERS = Object.entries({
  OES_standard_derivatives: Extension.derivatives,
  EXT_frag_depth: Extension.fragDepth,
  EXT_shader_texture_lod: Extension.textureLod,
  WEBGL_draw_buffers: Extension.drawBuffers,
  WEBGL_multi_draw: Extension.multiDraw,
  WEBGL_clip_cull_distance: Extension.clipDistance,
});

export class ShaderObject extends GlObject {
  infoLog = '';

  constructor(
    context: Context,
    readonly stage: Stage,
  ) {
    super(context, WebGLShader);
  }

  get source(): string {
    return this.context.programs.sources.get(this) ?? '';
  }

  set source(source: string) {
    this.context.programs.sources.set(this, source);
  }

  /** What it last compiled to, unless that failed. */
  get compiled(): CheckedStage | null {
    return this.context.programs.compiled.get(this) ?? null;
  }

  compile(): void {
    const { context, stage } = this;
    // Programs that are compiled from C pass their terminator along, and browsers stop there.
    const [source] = this.source.split('\0', 1);
    const extensions = IN_SHADERS.flatMap(([name, extension]) => (context.has(name) ? extension : []));
    const rules = { version: context.version, extensions };
    const { compiled, shaderCache } = context.programs;
    compiled.delete(this);
    try {
      compiled.set(this, shaderCache.find(stage, source, rules));
      this.infoLog = '';
    } catch (error) {
      this.infoLog = infoLogOf(error, false);
    }
  }

  protected override free(): void {
    this.source = '';
    this.context.programs.compiled.delete(this);
  }
}

export const Shader = objectOf<ShaderObject>(WebGLShader);
