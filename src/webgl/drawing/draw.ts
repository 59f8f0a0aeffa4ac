// One draw, from its checks to the device. A multi-draw checks all its ranges before it submits the first.
import { OutOfMemoryError, Topology, type Targets, type Vertices } from '../../device/index.js';
import { GL } from '../api/constants.js';
import { EnumMap, invalidOperation, invalidValue } from '../api/errors.js';
import type { BufferObject } from '../buffers/buffer-object.js';
import type { InputLayout } from '../buffers/input-layout.js';
import type { Context } from '../context/context.js';
import type { CompleteFramebuffer } from '../framebuffers/framebuffer.js';
import type { Executable } from '../programs/executable.js';
import { checkConstantFactors } from './state/blending.js';
import type { FixedFunctionState } from './state/fixed-function.js';

export const UINT_INDICES = 'OES_element_index_uint';
/** gl_VertexID is a signed integer. */
export const MAX_VERTEX_ID = 2 ** 31 - 1;
/** What lies past a buffer's end reads as zeros. A count that is further off is a mistake, and would take minutes. */
const MAX_OVERRUN = 2 ** 20;

const TOPOLOGIES = new EnumMap('a drawing mode', [
  [GL.POINTS, Topology.Points],
  [GL.LINES, Topology.Lines],
  [GL.LINE_STRIP, Topology.LineStrip],
  [GL.LINE_LOOP, Topology.LineLoop],
  [GL.TRIANGLES, Topology.Triangles],
  [GL.TRIANGLE_STRIP, Topology.TriangleStrip],
  [GL.TRIANGLE_FAN, Topology.TriangleFan],
]);

const INDEX_BYTES = new EnumMap<1 | 2 | 4>('a type of index', [
  [GL.UNSIGNED_BYTE, 1],
  [GL.UNSIGNED_SHORT, 2],
  [GL.UNSIGNED_INT, 4],
]);

/** A context has one, which serves all its draws, so that they make no garbage. */
export class Draw {
  private readonly vertices: Vertices;
  private mode = 0;
  private isIndexed = false;
  private overrun = MAX_OVERRUN;
  private indices: BufferObject | null = null;
  private capturedVertices = 0;
  private inputLayout!: InputLayout;
  private targets!: Targets;
  private outputs = 0;

  constructor(private readonly context: Context) {
    this.vertices = {
      topology: Topology.Points,
      inputs: [],
      first: 0,
      count: 0,
      instances: 1,
      indices: undefined,
      indexBytes: 1,
      restarts: context.version === 2,
    };
  }

  /** Step 1: takes the enums. Without a type of index, the vertices come in order. */
  describe(mode: number, indexType?: number): void {
    const { context, vertices } = this;
    vertices.topology = TOPOLOGIES.get(mode);
    this.mode = mode;
    this.isIndexed = indexType !== undefined;
    if (indexType === undefined) return;
    vertices.indexBytes = INDEX_BYTES.get(indexType);
    if (vertices.indexBytes === 4 && context.version === 1 && !context.has(UINT_INDICES)) INDEX_BYTES.refuse(indexType);
  }

  /** Step 2, for each range. With indices, `first` is their offset in bytes. */
  checkSigns(first: number, count: number, instances: number): void {
    if (first < 0 || count < 0 || instances < 0) invalidValue('a count, an offset or the first vertex is negative');
  }

  /** Step 3: checks that the program, the framebuffer and the vertex array fit one another. */
  checkState(isInstanced: boolean): void {
    const { context } = this;
    const { state, vertices } = context;
    const framebuffer = context.framebuffers.forDrawing();
    const program = context.programs.current ?? invalidOperation('no program is in use');
    if (state.enabled.stencilTest && framebuffer.targets.stencil) checkStencilFaces(state);
    const drawBuffers = framebuffer.drawBuffers & state.unmaskedBuffers;
    if (!state.enabled.rasterizerDiscard) checkOutputs(program, framebuffer, drawBuffers);
    if (state.buffers.length > 1) checkConstantFactors(state, framebuffer.drawBuffers);

    this.inputLayout = vertices.array.inputLayout.update(context, program.inputs);
    if (isInstanced && context.version === 1 && this.inputLayout.isAllInstanced) {
      invalidOperation('at least one attribute must have a divisor of 0');
    }
    // WebGL 1's instancing extension has no robust access.
    this.overrun = isInstanced && context.version === 1 ? 0 : MAX_OVERRUN;
    this.indices = null;
    if (this.isIndexed) {
      if (context.feedback.running) invalidOperation('indices cannot be used during transform feedback');
      this.indices = vertices.array.indices ?? invalidOperation('no buffer is bound to ELEMENT_ARRAY_BUFFER');
    }
    this.targets = framebuffer.targets;
    this.outputs = drawBuffers & program.outputs;
    this.capturedVertices = 0;
  }

  /** Step 4, for each range: checks its indices and what it captures against their buffers. */
  checkRange(first: number, count: number, instances: number): void {
    const { indices, inputLayout } = this;
    const { indexBytes, restarts } = this.vertices;
    if (indices && first % indexBytes !== 0) invalidOperation(`the offset must be a multiple of ${indexBytes}`);
    const capture = this.context.feedback.running;
    capture?.checkDraw(this.mode, (this.capturedVertices += capture.capturedOf(count) * instances));
    if (count === 0 || instances === 0) return;

    let last = first + count - 1;
    if (indices) {
      if (first + count * indexBytes > indices.bytes)
        invalidOperation('the indices reach past the end of their buffer');
      last = indices.storage!.largestIndex(first, count, indexBytes, restarts);
    }
    // A stray index costs no time, however far off it is.
    const isBounded = !indices || this.overrun === 0;
    if (last > MAX_VERTEX_ID || (isBounded && last >= inputLayout.vertexLimit + this.overrun))
      invalidOperation(`vertex ${last} is out of range`);
    if (instances > inputLayout.instanceLimit + this.overrun)
      invalidOperation(`instance ${instances - 1} is out of range`);
    // A draw without attributes has no buffer to limit it, and could take days.
    if (count * instances > MAX_VERTEX_ID) throw new OutOfMemoryError(`a draw has at most ${MAX_VERTEX_ID} vertices`);
  }

  /** Step 5, for each range. The program checks its samplers and uniform blocks here, also for an empty one. */
  submit(first: number, count: number, instances: number): void {
    const { context, vertices, outputs } = this;
    const { state, queue } = context;
    const program = context.programs.current!;
    const capture = context.feedback.running;
    const isEmpty = count === 0 || instances === 0;
    vertices.inputs = this.inputLayout.inputs;
    vertices.indices = this.indices?.storage;
    vertices.first = first;
    vertices.count = count;
    vertices.instances = instances;

    if (!capture || !state.enabled.rasterizerDiscard) {
      const shading = program.shading(context, outputs);
      if (!isEmpty && this.canCoverSamples()) {
        queue.draw(this.targets, state.forDraw(outputs, context.queries.occlusion?.samples), vertices, shading);
      }
    }
    if (capture) {
      const shading = program.captureShading(context);
      if (!isEmpty) capture.add(vertices, shading);
    }
  }

  /** All five steps for one range. */
  run(mode: number, indexType: number | undefined, first: number, count: number, instances?: number): void {
    this.describe(mode, indexType);
    this.checkSigns(first, count, instances ?? 1);
    this.checkState(instances !== undefined);
    this.checkRange(first, count, instances ?? 1);
    this.submit(first, count, instances ?? 1);
  }

  private canCoverSamples(): boolean {
    const { state } = this.context;
    if (state.enabled.rasterizerDiscard || state.viewport[2] === 0 || state.viewport[3] === 0) return false;
    return !(state.cullsAllTriangles && this.mode >= GL.TRIANGLES);
  }
}

function checkStencilFaces({ stencil: { front, back } }: FixedFunctionState): void {
  if (front.reference !== back.reference || front.readMask !== back.readMask || front.writeMask !== back.writeMask) {
    invalidOperation('front and back faces must have the same stencil reference and masks');
  }
}

function checkOutputs(program: Executable, framebuffer: CompleteFramebuffer, drawBuffers: number): void {
  if (drawBuffers & ~program.outputs) invalidOperation('the fragment shader has no output for one of the draw buffers');
  for (let location = 0; drawBuffers >> location; location++) {
    if ((drawBuffers >> location) & 1 && program.outputKind(location) !== framebuffer.kindOf(location)) {
      invalidOperation(`output ${location} is of another type than its draw buffer`);
    }
  }
}
