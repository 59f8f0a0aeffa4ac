// What linking makes: a program's reflection, the values of its uniforms, and its code, which is made on first use.
import { MAX_OUTPUTS, type Shading } from '../../device/index.js';
import { emitForCapture, emitForDrawing } from '../../shader/glsl/link/emit.js';
import type { LinkedProgram } from '../../shader/glsl/link/index.js';
import { reflectUniforms } from '../../shader/glsl/reflect/uniforms.js';
import type { NumericType } from '../../shader/glsl/types.js';
import type { Tiers } from '../../shader/program-module.js';
import { invalidOperation } from '../api/errors.js';
import type { Context } from '../context/context.js';
import type { NumberKind } from '../formats/format.js';
import { type ActiveAttribute, locateAttributes } from './attribute-locations.js';
import { type Failure, emitOrReport } from './late-code.js';
import { type FeedbackLayout, type FeedbackRequest, layOutFeedback } from './feedback-layout.js';
import { UniformArea } from './uniforms/area.js';
import { UniformBlock } from './uniforms/block.js';
import { Samplers } from './uniforms/samplers.js';

/** A program of this many expressions may be too large to emit, which only linking can report well. */
const EMITS_AT_ONCE = 30_000;
/** The key of the transform feedback variant. The other keys are masks of outputs. */
const CAPTURE = 1 << MAX_OUTPUTS;

/** No input or output holds booleans. */
const kindOf = ({ scalar }: NumericType) => scalar as NumberKind;

type Variant = Shading & Pick<Tiers, 'optimize'>;

export class Executable {
  readonly attributes: readonly ActiveAttribute[];
  /** For each input slot. */
  readonly inputs: readonly { location: number; kind: NumberKind }[];
  /** A bit for each location that the fragment shader has an output for. */
  readonly outputs: number;
  readonly feedback: FeedbackLayout;
  readonly uniforms: UniformArea;
  readonly samplers: Samplers;
  readonly blocks: readonly UniformBlock[];
  private readonly outputKinds = new Array<NumberKind>(MAX_OUTPUTS).fill('float');
  /** By the outputs that they compute. */
  private readonly variants = new Map<number, Variant>();
  private readonly failure: Failure = {};

  /** Throws a `LinkError` or a `ShaderError`. */
  constructor(
    context: Context,
    readonly program: LinkedProgram,
    boundLocations: ReadonlyMap<string, number>,
    feedbackRequest: FeedbackRequest,
  ) {
    this.attributes = locateAttributes(program, boundLocations);
    this.inputs = program.inputs.flatMap(({ type }, i) =>
      Array.from({ length: type.columns }, (_, column) => ({
        location: this.attributes[i].location + column,
        kind: kindOf(type),
      })),
    );
    this.outputs = program.outputs.reduce((mask, { location }) => mask | (1 << location), 0);
    for (const { location, type } of program.outputs) this.outputKinds[location] = kindOf(type);
    this.feedback = layOutFeedback(program.vertex.shader, feedbackRequest);

    const { uniforms, blocks } = reflectUniforms(program.layout.shared);
    this.blocks = blocks.map((block) => new UniformBlock(block));
    this.uniforms = new UniformArea(program.layout, uniforms);
    this.samplers = new Samplers(this.uniforms);
    if (program.size >= EMITS_AT_ONCE) this.addVariant(context, this.outputs, true);
  }

  outputKind(location: number): NumberKind {
    return this.outputKinds[location];
  }

  /** For a draw that keeps only these outputs. Throws a GlError if a texture or a uniform buffer does not fit. */
  shading(context: Context, outputs: number): Shading {
    return this.prepare(context, outputs & this.outputs);
  }

  /** Likewise, with the captured components in the varying slots. */
  captureShading(context: Context): Shading {
    return this.prepare(context, CAPTURE);
  }

  /** For a caller that wants to know now whether its draws have failed. */
  emitAll(): void {
    for (const { program } of this.variants.values()) program.emit();
  }

  dispose(): void {
    for (const { program } of this.variants.values()) program.dispose();
    this.variants.clear();
  }

  private prepare(context: Context, variant: number): Shading {
    const { uniforms, blocks } = this;
    this.samplers.findTextures(context);
    for (let i = 0; i < blocks.length; i++) blocks[i].load(context, uniforms.words);
    uniforms.loadBuiltIns(context);
    const shading = this.variants.get(variant) ?? this.addVariant(context, variant, false);
    if (variant === CAPTURE) shading.program.emit();
    if (this.failure.reason !== undefined) invalidOperation(this.failure.reason);
    shading.program = shading.program.tierUp(this, shading.optimize);
    return shading;
  }

  private addVariant({ queue, errors }: Context, variant: number, emitsNow: boolean): Variant {
    const { program, feedback, uniforms, samplers } = this;
    const { baseline, optimize } =
      variant === CAPTURE
        ? emitForCapture(program, feedback.components, queue.sharesMemory)
        : emitForDrawing(program, variant, queue.sharesMemory);
    const { offsets: textureOffsets, textures } = samplers;
    const shading = {
      program: queue.createProgram(
        emitsNow ? baseline() : emitOrReport(baseline, queue.sharesMemory, errors, this.failure),
        this,
      ),
      uniforms: uniforms.words,
      textureOffsets,
      textures,
      optimize,
    };
    this.variants.set(variant, shading);
    return shading;
  }
}
