// Blending and the colour mask.
import { Equation, Factor, MAX_OUTPUTS } from '../../../device/index.js';
import { call, type Call, type CallGroup } from '../../api/call.js';
import { GL } from '../../api/constants.js';
import { EnumMap, invalidEnum, invalidOperation, invalidValue } from '../../api/errors.js';
import { GLboolean, GLclampf, GLenum, GLuint } from '../../api/idl.js';
import type { Context } from '../../context/context.js';
import { COLOR_BUFFER_FLOAT } from '../../formats/format.js';
import { type DrawBufferState, type FixedFunctionState, clampToUnit, setFour } from './fixed-function.js';

const MIN_MAX = 'EXT_blend_minmax';
const INDEXED = 'OES_draw_buffers_indexed';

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

const CONSTANT_COLOR = (1 << Factor.ConstantColor) | (1 << Factor.OneMinusConstantColor);
const CONSTANT_ALPHA = (1 << Factor.ConstantAlpha) | (1 << Factor.OneMinusConstantAlpha);

/** `used` has a bit for each factor of red, green and blue. */
function checkConstants(used: number): void {
  if (used & CONSTANT_COLOR && used & CONSTANT_ALPHA)
    invalidOperation('the constant colour and the constant alpha cannot be used together');
}

/** The same across the draw buffers of one draw. */
export function checkConstantFactors({ buffers }: FixedFunctionState, drawBuffers: number): void {
  let used = 0;
  buffers.forEach(({ blending }, location) => {
    if (blending && drawBuffers & (1 << location))
      used |= (1 << blending.sourceColor) | (1 << blending.destinationColor);
  });
  checkConstants(used);
}

function destinationFactor({ version }: Context, name: number): Factor {
  return version === 1 && name === GL.SRC_ALPHA_SATURATE ? FACTORS.refuse(name) : FACTORS.get(name);
}

/** The draw buffers that a call changes: all, or the one that it names. */
type Buffers = readonly DrawBufferState[];

function setFactors(
  context: Context,
  buffers: Buffers,
  srcRGB: number,
  dstRGB: number,
  srcAlpha = srcRGB,
  dstAlpha = dstRGB,
): void {
  const sourceColor = FACTORS.get(srcRGB);
  const sourceAlpha = FACTORS.get(srcAlpha);
  const destinationColor = destinationFactor(context, dstRGB);
  const destinationAlpha = destinationFactor(context, dstAlpha);
  checkConstants((1 << sourceColor) | (1 << destinationColor));
  for (const { factors } of buffers) {
    factors.sourceColor = sourceColor;
    factors.sourceAlpha = sourceAlpha;
    factors.destinationColor = destinationColor;
    factors.destinationAlpha = destinationAlpha;
  }
}

function equation(context: Context, name: number): Equation {
  const isMissing = (name === GL.MIN || name === GL.MAX) && context.version === 1 && !context.has(MIN_MAX);
  return isMissing ? EQUATIONS.refuse(name) : EQUATIONS.get(name);
}

function setEquations(context: Context, buffers: Buffers, modeRGB: number, modeAlpha = modeRGB): void {
  const colorEquation = equation(context, modeRGB);
  const alphaEquation = equation(context, modeAlpha);
  for (const { factors } of buffers) {
    factors.colorEquation = colorEquation;
    factors.alphaEquation = alphaEquation;
  }
}

function setMask(buffers: Buffers, red: boolean, green: boolean, blue: boolean, alpha: boolean): void {
  for (const buffer of buffers) buffer.colorMask = +red | (+green << 1) | (+blue << 2) | (+alpha << 3);
}

function blendColor(context: Context, red: number, green: number, blue: number, alpha: number): void {
  const constant = context.state.blendColor;
  setFour(constant, red, green, blue, alpha);
  if (context.version === 1 && !COLOR_BUFFER_FLOAT(context))
    for (let channel = 0; channel < 4; channel++) constant[channel] = clampToUnit(constant[channel]);
}

function only({ state }: Context, location: number): Buffers {
  if (location >= MAX_OUTPUTS) invalidValue(`the draw buffer must be from 0 to ${MAX_OUTPUTS - 1}`);
  state.separateBuffers();
  return [state.buffers[location]];
}

const switchBlending = (isOn: boolean): Call =>
  call([GLenum, GLuint], (context, capability, location) => {
    if (capability !== GL.BLEND) invalidEnum('only BLEND can be set for one draw buffer');
    only(context, location)[0].blends = isOn;
  });

const OF_A_BUFFER = Object.entries<(buffer: DrawBufferState) => unknown>({
  [GL.BLEND_SRC_RGB]: ({ factors }) => FACTORS.nameOf(factors.sourceColor),
  [GL.BLEND_DST_RGB]: ({ factors }) => FACTORS.nameOf(factors.destinationColor),
  [GL.BLEND_SRC_ALPHA]: ({ factors }) => FACTORS.nameOf(factors.sourceAlpha),
  [GL.BLEND_DST_ALPHA]: ({ factors }) => FACTORS.nameOf(factors.destinationAlpha),
  [GL.BLEND_EQUATION_RGB]: ({ factors }) => EQUATIONS.nameOf(factors.colorEquation),
  [GL.BLEND_EQUATION_ALPHA]: ({ factors }) => EQUATIONS.nameOf(factors.alphaEquation),
  [GL.COLOR_WRITEMASK]: ({ colorMask }) => [1, 2, 4, 8].map((bit) => (colorMask & bit) !== 0),
});

const TWO_ENUMS = [GLenum, GLenum] as const;
const FOUR_ENUMS = [...TWO_ENUMS, ...TWO_ENUMS] as const;
const CHANNELS = [GLboolean, GLboolean, GLboolean, GLboolean] as const;

export const BLENDING: CallGroup = {
  both: {
    blendFunc: call(TWO_ENUMS, (context, ...names) => setFactors(context, context.state.buffers, ...names)),
    blendFuncSeparate: call(FOUR_ENUMS, (context, ...names) => setFactors(context, context.state.buffers, ...names)),
    blendEquation: call([GLenum], (context, mode) => setEquations(context, context.state.buffers, mode)),
    blendEquationSeparate: call(TWO_ENUMS, (context, ...modes) =>
      setEquations(context, context.state.buffers, ...modes),
    ),
    blendColor: call([GLclampf, GLclampf, GLclampf, GLclampf], blendColor),
    colorMask: call(CHANNELS, ({ state }, ...channels) => setMask(state.buffers, ...channels)),
  },
  parameters: {
    ...Object.fromEntries(OF_A_BUFFER.map(([name, read]) => [name, ({ state }: Context) => read(state.buffers[0])])),
    [GL.BLEND_COLOR]: ({ state }) => state.blendColor.slice(),
  },
  indexedParameters: Object.fromEntries(
    OF_A_BUFFER.map(([name, read]) => [
      name,
      (context: Context, location: number) => (context.has(INDEXED) ? read(only(context, location)[0]) : undefined),
    ]),
  ),
  extensions: [
    { name: MIN_MAX, versions: [1], constants: { MIN_EXT: GL.MIN, MAX_EXT: GL.MAX } },
    {
      name: INDEXED,
      versions: [2],
      calls: {
        enableiOES: switchBlending(true),
        disableiOES: switchBlending(false),
        blendFunciOES: call([GLuint, ...TWO_ENUMS], (context, at, ...names) =>
          setFactors(context, only(context, at), ...names),
        ),
        blendFuncSeparateiOES: call([GLuint, ...FOUR_ENUMS], (context, at, ...names) =>
          setFactors(context, only(context, at), ...names),
        ),
        blendEquationiOES: call([GLuint, GLenum], (context, at, mode) =>
          setEquations(context, only(context, at), mode),
        ),
        blendEquationSeparateiOES: call([GLuint, ...TWO_ENUMS], (context, at, ...modes) =>
          setEquations(context, only(context, at), ...modes),
        ),
        colorMaskiOES: call([GLuint, ...CHANNELS], (context, at, ...channels) =>
          setMask(only(context, at), ...channels),
        ),
      },
    },
  ],
};
