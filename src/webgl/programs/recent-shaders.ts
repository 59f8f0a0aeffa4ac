// Libraries compile one source again and again, as for materials that differ only in their other stage.
import { checkShader } from '../../shader/glsl/check/index.js';
import type { WebGlRules } from '../../shader/glsl/dialect.js';
import { type Stage, inStage } from '../../shader/glsl/error.js';
import type { CheckedStage } from '../../shader/glsl/link/index.js';
import { Lexicon } from '../../shader/glsl/preprocess/lexicon.js';

const MOST_KEPT = 16;

export class RecentShaders {
  private readonly kept: CheckedStage[] = [];
  private readonly lexicon = new Lexicon();

  /** Checks the source, unless that was done lately. Throws a `ShaderError`. */
  find(stage: Stage, source: string, rules: WebGlRules): CheckedStage {
    const isSame = ({ source: text, shader }: CheckedStage) =>
      text === source && shader.stage === stage && shader.dialect.webgl?.extensions.join() === rules.extensions.join();
    let checked = this.kept.find(isSame);
    if (!checked) {
      checked = { source, shader: inStage(stage, source, () => checkShader(source, stage, true, rules, this.lexicon)) };
      if (this.kept.push(checked) > MOST_KEPT) this.kept.shift();
    }
    return checked;
  }
}
