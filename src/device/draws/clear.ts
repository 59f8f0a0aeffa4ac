// A whole plane gets a fast clear. Any other clear is a draw: one triangle over all of it, whose output is a constant.
import { Compare, Draw, Mesh, StencilOp, Topology } from '../generated/layout.js';
import type { Rectangle } from '../images/jobs.js';
import type { Pass } from '../passes/pass.js';
import { RenderPass, type Targets } from '../passes/render-pass.js';
import { bareMeshBytes, buildClusters, openBareMesh } from '../resources/clusters.js';
import { type Plane, wholeImageOf } from '../resources/image.js';
import { storeIdentity } from './basic-shading.js';
import type { StencilFace } from './output-merger.js';
import { PipelineState, writeState } from './pipeline-state.js';

const POSITIONS = [-2, -2, 0, 6, -2, 0, -2, 6, 0];

function isWhole({ layout }: Plane, mask: number, scissor: Rectangle | undefined): boolean {
  const { format, width, height } = layout;
  const changesAll =
    format.kind === 'stencil' ? (mask & 255) === 255 : format.bits.every((bits, i) => !bits || mask & (1 << i));
  if (!changesAll || !scissor) return changesAll;
  return scissor[0] <= 0 && scissor[1] <= 0 && scissor[0] + scissor[2] >= width && scissor[1] + scissor[3] >= height;
}

function replacing(value: number, writeMask: number): StencilFace {
  const { Replace: operation } = StencilOp;
  const operations = { fail: operation, depthFail: operation, pass: operation };
  return { compare: Compare.Always, reference: value & 255, readMask: 255, writeMask: writeMask & 255, ...operations };
}

function storeTriangle(pass: Pass): number {
  const { device } = pass;
  const mesh = pass.reserve(bareMeshBytes(1));
  const lists = openBareMesh(device, mesh, 1, 3);
  device.heap.setWord(mesh + Mesh.positions, pass.storeFloats(POSITIONS));
  buildClusters(device, mesh, { topology: Topology.Triangles, address: 0, indexBytes: 4, count: 3 }, lists);
  device.core.fitClusterBounds(mesh, 0);
  return mesh;
}

/**
 * `plane` is one of `targets`. `value` has four numbers for a colour, linear for sRGB, or else one.
 * `mask` has bits 0 to 3 for red to alpha, is a stencil's write mask, or is 1 for depth.
 */
export function recordClear(
  targets: Targets,
  plane: Plane,
  value: ArrayLike<number>,
  mask: number,
  scissor?: Rectangle,
): void {
  const { storage, format } = plane.image;
  const { recorder } = storage;
  // A draw is cheaper than the end of a pass.
  if (isWhole(plane, mask, scissor) && !RenderPass.openFor(recorder, targets)) {
    const clearValue = format.kind === 'stencil' ? [value[0] & 255] : Array.from(value);
    const access = { reads: [], writes: [plane.image], replaces: wholeImageOf(plane) };
    return storage.record({ run: () => plane.fastClear(clearValue), access, pixels: 0 });
  }
  const pass = RenderPass.for(recorder, targets);
  const { heap } = pass;
  const draw = pass.reserveZeroed(Draw.BYTES);
  heap.setWord(draw + Draw.mesh, pass.recordOf(POSITIONS) ?? pass.remember(POSITIONS, storeTriangle(pass)));
  heap.setWord(draw + Draw.matrix, storeIdentity(pass));
  heap.setFlag(draw + Draw.fills, true);
  plane.writeValue(draw + Draw.color, value);

  const state = new PipelineState();
  const location = targets.colors.indexOf(plane);
  state.scissor = scissor;
  state.colorMask = mask;
  state.outputs = location < 0 ? 0 : 1 << location;
  if (format.kind === 'depth') {
    state.depthRange = [value[0], value[0]];
    state.depthWrite = mask !== 0;
  } else if (format.kind === 'stencil') {
    const face = replacing(value[0], mask);
    state.stencil = { front: face, back: face };
  }
  if (writeState(pass, draw, state, 3)) pass.append(draw, 1);
}
