// Checks #version and #extension, by which a shader says what language it is in.
import { Problem } from '../error.js';
import { type Directive, expectEnd, expected } from './token.js';

const DESKTOP_VERSION = /^(1[1-5]0|330|4[0-6]0)( core| compatibility)?$/;
const BEHAVIORS = ['require', 'enable', 'warn', 'disable'];
/** Extensions of other versions, for what GLSL ES 3.00 has without them. */
const BUILT_IN_EXTENSIONS = [
  'GL_OES_standard_derivatives',
  'GL_ARB_explicit_attrib_location',
  'GL_ARB_uniform_buffer_object',
];

export function checkVersion(directive: Directive, strict: boolean): void {
  const { operands } = directive;
  if (operands.at(0)?.kind !== 'number') throw expected("'300 es'", directive, 0);
  expectEnd(directive, 2);
  const version = operands.map(({ text }) => text).join(' ');
  if (version === '300 es' || (!strict && DESKTOP_VERSION.test(version))) return;
  throw new Problem(`version '${version}' is not supported: write '#version 300 es'`, operands[0].at);
}

export function checkExtension(directive: Directive, strict: boolean): void {
  const [name, colon, behavior] = [0, 1, 2].map((i) => directive.operands.at(i));
  if (name?.kind !== 'word') throw expected('the name of an extension', directive, 0);
  if (colon?.text !== ':') throw expected("':'", directive, 1);
  if (!behavior || !BEHAVIORS.includes(behavior.text)) throw expected('require, enable, warn or disable', directive, 2);
  expectEnd(directive, 3);
  if (name.text === 'all' && (behavior.text === 'require' || behavior.text === 'enable'))
    throw expected("warn or disable for 'all'", directive, 2);
  if (behavior.text === 'require' && (strict || !BUILT_IN_EXTENSIONS.includes(name.text)))
    throw new Problem(`the extension ${name.text} is not supported`, name.at);
}
