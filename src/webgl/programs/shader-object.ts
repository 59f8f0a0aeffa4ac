import { Extension } from '../../glsl/dialect.js';
import type { Stage } from '../../glsl/error.js';
import type { CheckedStage } from '../../glsl/link/index.js';
import { GlObject, WebGLShader, objectOf } from '../api/objects.js';
import type { Context } from '../context/context.js';
import { infoLogOf } from './info-log.js';

/** What each of a context's extensions lets its shaders ask for. */
const IN_SHADERS = Object.entries({
  OES_standard_derivatives: Extension.derivatives,
  EXT_frag_depth: Extension.fragDepth,
  EXT_shader_texture_lod: Extension.textureLod,
  WEBGL_draw_buffers: Extension.drawBuffers,
  WEBGL_multi_draw: Extension.multiDraw,
});

export class ShaderObject extends GlObject {
  source = '';
  infoLog = '';
  /** What it last compiled to, unless that failed. */
  compiled: CheckedStage | null = null;

  constructor(
    context: Context,
    readonly stage: Stage,
  ) {
    super(context, WebGLShader);
  }

  compile(): void {
    const { context, source, stage } = this;
    const extensions = IN_SHADERS.flatMap(([name, extension]) => (context.has(name) ? extension : []));
    const rules = { version: context.version, extensions };
    this.compiled = null;
    try {
      this.compiled = context.programs.recentShaders.find(stage, source, rules);
      this.infoLog = '';
    } catch (error) {
      this.infoLog = infoLogOf(error, false);
    }
  }

  protected override free(): void {
    this.source = '';
    this.compiled = null;
  }
}

export const Shader = objectOf<ShaderObject>(WebGLShader);
