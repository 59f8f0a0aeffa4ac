// Follows #version, #extension and #pragma, by which a shader says what language it is in.
import { Problem } from '../../problem.js';
import { type Dialect, Extension, type Version, type WebGlRules } from '../dialect.js';
import { type Directive, expectEnd, expected } from './token.js';

const DESKTOP_VERSION = /^(1[1-5]0|330|4[0-6]0)( core| compatibility)?$/;
const BEHAVIORS = ['require', 'enable', 'warn', 'disable'];
/** Those of version 100 that need nothing from a context. */
const SELF_CONTAINED: readonly Extension[] = [Extension.derivatives, Extension.fragDepth, Extension.textureLod];
/** Extensions of other versions, for what GLSL ES 3.00 has without them. */
const BUILT_IN: readonly string[] = [
  ...SELF_CONTAINED,
  'GL_ARB_explicit_attrib_location',
  'GL_ARB_uniform_buffer_object',
];

export class DeclaredDialect implements Dialect {
  hasInvariantOutputs = false;
  /** Whether the shader names a version of GLSL ES. */
  isStated = false;
  private readonly enabled = new Set<string>();

  constructor(
    public version: Version,
    readonly strict: boolean,
    readonly webgl: WebGlRules | undefined,
  ) {}

  get offered(): readonly Extension[] {
    const known = this.webgl?.extensions ?? SELF_CONTAINED;
    if (this.version === 100) return known.filter((name) => name !== Extension.clipDistance);
    return known.filter((name) => name === Extension.multiDraw || name === Extension.clipDistance);
  }

  enables(extension: Extension): boolean {
    return this.strict ? this.enabled.has(extension) : this.offered.includes(extension);
  }

  readVersion(directive: Directive): void {
    const { name, operands } = directive;
    if (operands.at(0)?.kind !== 'number') throw expected("'300 es'", directive, 0);
    expectEnd(directive, 2);
    const [{ at }] = operands;
    const version = operands.map(({ text }) => text).join(' ');
    if (!this.strict && DESKTOP_VERSION.test(version)) return;
    if (version !== '100' && this.webgl?.version === 1)
      throw new Problem(`version '${version}' is not supported: WebGL 1 takes version 100`, at);
    if (version !== '100' && version !== '300 es')
      throw new Problem(`version '${version}' is not supported: write '#version 300 es'`, at);
    this.version = version === '100' ? 100 : 300;
    this.isStated = true;
    if (this.strict && this.version === 300 && name.at.line !== 1)
      throw new Problem("the first line must be '#version 300 es'", name.at);
  }

  /** A later directive overrides an earlier one, for the whole shader. */
  readExtension(directive: Directive, followsCode: boolean): void {
    const [name, colon, behavior] = [0, 1, 2].map((i) => directive.operands.at(i));
    if (name?.kind !== 'word') throw expected('the name of an extension', directive, 0);
    if (colon?.text !== ':') throw expected("':'", directive, 1);
    if (!behavior || !BEHAVIORS.includes(behavior.text))
      throw expected('require, enable, warn or disable', directive, 2);
    expectEnd(directive, 3);
    const mayBeLate = !this.strict || (this.webgl && this.version === 100 && behavior.text !== 'disable');
    if (followsCode && !mayBeLate) throw new Problem('#extension must come before any code', directive.name.at);
    if (name.text === 'all' && (behavior.text === 'require' || behavior.text === 'enable'))
      throw expected("warn or disable for 'all'", directive, 2);

    const named = this.offered.filter((extension) => name.text === 'all' || name.text === extension);
    if (behavior.text === 'require' && named.length === 0 && (this.strict || !BUILT_IN.includes(name.text)))
      throw new Problem(`the extension ${name.text} is not supported`, name.at);
    for (const extension of named) {
      if (behavior.text === 'disable') this.enabled.delete(extension);
      else this.enabled.add(extension);
    }
  }

  /** Results are always invariant, and there is one level of optimization: only linking's rules care. */
  readPragma({ operands }: Directive): void {
    if (operands.map(({ text }) => text).join(' ') === 'STDGL invariant ( all )') this.hasInvariantOutputs = true;
  }
}
