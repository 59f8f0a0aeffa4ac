// Consecutive draws to one set of planes.
import type { Access, Dispatches } from '../commands/command-list.js';
import type { Recorder } from '../commands/recorder.js';
import { MAX_ATTACHMENTS, DEPTH_ATTACHMENT, Draw, Mesh, STENCIL_ATTACHMENT } from '../generated/layout.js';
import { countTiles } from '../images/layout.js';
import { type Plane, wholeImageOf } from '../resources/image.js';
import { type Attachments, type Resolve, attach } from './attachments.js';
import { Pass } from './pass.js';
import { drawTiles } from './tiles.js';

/** All of one size and number of samples, and at least one. A pass goes on while the planes stay the same. */
export interface Targets {
  /** By output location. Give all that are attached, also those that `PipelineState.outputs` leaves out. */
  readonly colors: readonly (Plane | undefined)[];
  readonly depth?: Plane;
  readonly stencil?: Plane;
}

const planeAt = ({ colors, depth, stencil }: Targets, slot: number): Plane | undefined =>
  slot === DEPTH_ATTACHMENT ? depth : slot === STENCIL_ATTACHMENT ? stencil : colors[slot];

export class RenderPass extends Pass {
  /** The open pass, if it draws to these targets. */
  static openFor(recorder: Recorder, targets: Targets): RenderPass | undefined {
    const pass = recorder.openPass;
    if (!(pass instanceof RenderPass)) return undefined;
    if (pass.targets === targets) return pass;
    for (let slot = 0; slot < MAX_ATTACHMENTS; slot++)
      if (pass.planes[slot] !== planeAt(targets, slot)) return undefined;
    return pass;
  }

  /** The pass that the next draw to these targets joins. */
  static for(recorder: Recorder, targets: Targets): RenderPass {
    recorder.keepWithinBounds();
    return RenderPass.openFor(recorder, targets) ?? new RenderPass(recorder, targets);
  }

  private readonly targets: Targets;
  readonly planes: Attachments;
  readonly width: number;
  readonly height: number;
  readonly samples: number;
  /** A bit for each location that has a colour. */
  readonly colors: number;
  /** For each location, a bit for each channel that its colour has. */
  readonly channels: readonly number[];
  /** The address of a `Draw` record, which links to the next; zero for none. */
  firstDraw = 0;
  /** Through all instances. */
  clusterCount = 0;
  private lastDraw = 0;
  private writesDepth = false;
  private writesStencil = false;
  private answersQuery = false;
  private resolve: Resolve | undefined;

  private constructor(recorder: Recorder, targets: Targets) {
    const planes = Array.from({ length: MAX_ATTACHMENTS }, (_, slot) => planeAt(targets, slot));
    const { width, height, samples } = planes.find(Boolean)!.image;
    recorder.device.bins.reserve(countTiles(width, height));
    super(recorder, width * height);
    this.targets = targets;
    this.planes = planes;
    this.width = width;
    this.height = height;
    this.samples = samples;
    this.colors = targets.colors.reduce((bits, plane, location) => (plane ? bits | (1 << location) : bits), 0);
    this.channels = targets.colors.map(
      (plane) => plane?.layout.format.bits.reduce((set, bits, i) => (bits ? set | (1 << i) : set), 0) ?? 0,
    );
    for (const { image } of planes.filter((plane) => plane !== undefined)) {
      image.storage.useInPass();
      this.reads.push(image);
    }
  }

  override get access(): Access {
    const { [DEPTH_ATTACHMENT]: depth, [STENCIL_ATTACHMENT]: stencil } = this.planes;
    const colors = this.planes.slice(0, DEPTH_ATTACHMENT);
    const resolved = this.resolve ? [this.resolve.to] : [];
    const written = [...colors, this.writesDepth && depth, this.writesStencil && stencil, ...resolved];
    const writes = written.flatMap((plane) => (plane ? plane.image : []));
    return {
      reads: this.reads,
      writes: this.answersQuery ? undefined : writes,
      replaces: resolved.flatMap(wholeImageOf),
    };
  }

  /** For a draw with at least one cluster and one instance. */
  append(draw: number, instanceCount: number): void {
    const { heap } = this;
    if (this.firstDraw) heap.setWord(this.lastDraw + Draw.next, draw);
    else this.firstDraw = draw;
    this.lastDraw = draw;
    this.writesDepth ||= heap.flag(draw + Draw.depthWrite);
    this.writesStencil ||= heap.flag(draw + Draw.writesStencil);
    this.answersQuery ||= heap.word(draw + Draw.query) !== 0;
    heap.setWord(draw + Draw.instanceCount, instanceCount);
    this.clusterCount += heap.word(heap.word(draw + Draw.mesh) + Mesh.clusterCount) * instanceCount;
  }

  /** Returns false, and stays open, unless it draws to `from` and has no use for `to`. */
  endWithResolve(resolve: Resolve): boolean {
    const { storage } = resolve.to.image;
    if (!this.planes.includes(resolve.from) || storage.isInOpenPass) return false;
    this.resolve = resolve;
    storage.useInPass();
    this.recorder.endPass();
    return true;
  }

  protected *dispatches(): Dispatches {
    if (!this.firstDraw && !this.resolve) return;
    yield* this.prepare();
    attach(this.device, this.planes, this.resolve);
    yield* drawTiles(this.device, this, this.list.triangles);
  }
}
