// Blending and the colour mask.
import { Equation, Factor } from '../../../device/index.js';
import { call, type CallGroup } from '../../api/call.js';
import { GL } from '../../api/constants.js';
import { EnumMap, invalidOperation } from '../../api/errors.js';
import { GLboolean, GLclampf, GLenum } from '../../api/idl.js';
import type { Context } from '../../context/context.js';
import { COLOR_BUFFER_FLOAT } from '../../formats/format.js';
import { clampToUnit, setFour } from './fixed-function.js';

const MIN_MAX = 'EXT_blend_minmax';

const FACTORS = new EnumMap('a blend factor', [
  [GL.ZERO, Factor.Zero],
  [GL.ONE, Factor.One],
  [GL.SRC_COLOR, Factor.SourceColor],
  [GL.ONE_MINUS_SRC_COLOR, Factor.OneMinusSourceColor],
  [GL.SRC_ALPHA, Factor.SourceAlpha],
  [GL.ONE_MINUS_SRC_ALPHA, Factor.OneMinusSourceAlpha],
  [GL.DST_COLOR, Factor.DestinationColor],
  [GL.ONE_MINUS_DST_COLOR, Factor.OneMinusDestinationColor],
  [GL.DST_ALPHA, Factor.DestinationAlpha],
  [GL.ONE_MINUS_DST_ALPHA, Factor.OneMinusDestinationAlpha],
  [GL.CONSTANT_COLOR, Factor.ConstantColor],
  [GL.ONE_MINUS_CONSTANT_COLOR, Factor.OneMinusConstantColor],
  [GL.CONSTANT_ALPHA, Factor.ConstantAlpha],
  [GL.ONE_MINUS_CONSTANT_ALPHA, Factor.OneMinusConstantAlpha],
  [GL.SRC_ALPHA_SATURATE, Factor.SourceAlphaSaturate],
]);

const EQUATIONS = new EnumMap('a blend equation', [
  [GL.FUNC_ADD, Equation.Add],
  [GL.FUNC_SUBTRACT, Equation.Subtract],
  [GL.FUNC_REVERSE_SUBTRACT, Equation.ReverseSubtract],
  [GL.MIN, Equation.Min],
  [GL.MAX, Equation.Max],
]);

const isConstantColor = (name: number): boolean => name === GL.CONSTANT_COLOR || name === GL.ONE_MINUS_CONSTANT_COLOR;
const isConstantAlpha = (name: number): boolean => name === GL.CONSTANT_ALPHA || name === GL.ONE_MINUS_CONSTANT_ALPHA;

function destinationFactor({ version }: Context, name: number): Factor {
  return version === 1 && name === GL.SRC_ALPHA_SATURATE ? FACTORS.refuse(name) : FACTORS.get(name);
}

function setFactors(context: Context, srcRGB: number, dstRGB: number, srcAlpha = srcRGB, dstAlpha = dstRGB): void {
  const sourceColor = FACTORS.get(srcRGB);
  const sourceAlpha = FACTORS.get(srcAlpha);
  const destinationColor = destinationFactor(context, dstRGB);
  const destinationAlpha = destinationFactor(context, dstAlpha);
  if ((isConstantColor(srcRGB) && isConstantAlpha(dstRGB)) || (isConstantAlpha(srcRGB) && isConstantColor(dstRGB))) {
    invalidOperation('the constant colour and the constant alpha cannot be used together');
  }
  const { blending } = context.state;
  blending.sourceColor = sourceColor;
  blending.sourceAlpha = sourceAlpha;
  blending.destinationColor = destinationColor;
  blending.destinationAlpha = destinationAlpha;
}

function equation(context: Context, name: number): Equation {
  const isMissing = (name === GL.MIN || name === GL.MAX) && context.version === 1 && !context.has(MIN_MAX);
  return isMissing ? EQUATIONS.refuse(name) : EQUATIONS.get(name);
}

function setEquations(context: Context, modeRGB: number, modeAlpha = modeRGB): void {
  const { blending } = context.state;
  const colorEquation = equation(context, modeRGB);
  blending.alphaEquation = equation(context, modeAlpha);
  blending.colorEquation = colorEquation;
}

function blendColor(context: Context, red: number, green: number, blue: number, alpha: number): void {
  const { constant } = context.state.blending;
  setFour(constant, red, green, blue, alpha);
  if (context.version === 1 && !COLOR_BUFFER_FLOAT(context))
    for (let channel = 0; channel < 4; channel++) constant[channel] = clampToUnit(constant[channel]);
}

export const BLENDING: CallGroup = {
  both: {
    blendFunc: call([GLenum, GLenum], setFactors),
    blendFuncSeparate: call([GLenum, GLenum, GLenum, GLenum], setFactors),
    blendEquation: call([GLenum], setEquations),
    blendEquationSeparate: call([GLenum, GLenum], setEquations),
    blendColor: call([GLclampf, GLclampf, GLclampf, GLclampf], blendColor),
    colorMask: call([GLboolean, GLboolean, GLboolean, GLboolean], ({ state }, red, green, blue, alpha) => {
      state.colorMask = +red | (+green << 1) | (+blue << 2) | (+alpha << 3);
    }),
  },
  parameters: {
    [GL.BLEND_SRC_RGB]: ({ state }) => FACTORS.nameOf(state.blending.sourceColor),
    [GL.BLEND_DST_RGB]: ({ state }) => FACTORS.nameOf(state.blending.destinationColor),
    [GL.BLEND_SRC_ALPHA]: ({ state }) => FACTORS.nameOf(state.blending.sourceAlpha),
    [GL.BLEND_DST_ALPHA]: ({ state }) => FACTORS.nameOf(state.blending.destinationAlpha),
    [GL.BLEND_EQUATION_RGB]: ({ state }) => EQUATIONS.nameOf(state.blending.colorEquation),
    [GL.BLEND_EQUATION_ALPHA]: ({ state }) => EQUATIONS.nameOf(state.blending.alphaEquation),
    [GL.BLEND_COLOR]: ({ state }) => state.blending.constant.slice(),
    [GL.COLOR_WRITEMASK]: ({ state }) => [1, 2, 4, 8].map((bit) => (state.colorMask & bit) !== 0),
  },
  extensions: [{ name: MIN_MAX, versions: [1], constants: { MIN_EXT: GL.MIN, MAX_EXT: GL.MAX } }],
};
