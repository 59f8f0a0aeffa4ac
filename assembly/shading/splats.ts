// Splats are opaque points of one colour each, as a cloud has by the million. Nothing about them varies from pixel to
// pixel, so they are shaded with their vertices, four to a vector: the RGBA8 takes the place of 1 / w.
import { VertexBatch, WINDOW_VERTEX_SHIFT } from '../geometry/vertex-batch';
import { CLUSTER_PRIMITIVES, Draw, Material, NO_SLOT, ProgramStage } from '../layout';
import { Quad } from '../quad';
import { packColor } from '../rgba8';
import { mul, recordAt } from '../simd';
import { arena } from '../workspace';
import { fragments } from './fragments';
import { flatPixel } from './gradients';
import { runStage } from './program/call';
import { builtInsOf } from './program/stages';
import { shadeMaterial } from './surface/surface';

const SPLAT_COLOR: usize = 12;
const VERTEX_BYTES: usize = 1 << WINDOW_VERTEX_SHIFT;

/** For a material, which takes each block of points for a quad. Their primitive is zero, and so faces the front. */
const WHOLE_QUADS = memory.data((CLUSTER_PRIMITIVES / 4) * offsetof<Quad>(), 8);

// Every thread writes the same values.
for (let index = 0; index < CLUSTER_PRIMITIVES / 4; index++) recordAt<Quad>(WHOLE_QUADS, index).coverage = 15;

/** Afterwards the batch's only varying, if it has one, is each point's size. */
export function shadeSplats(batch: VertexBatch, count: i32): void {
  assert(count <= CLUSTER_PRIMITIVES, 'too many points');
  const draw = batch.draw,
    blocks = (count + 3) >> 2;
  if (!draw.program && !draw.material) return tintVertexColors(batch, count);
  copyVaryings(batch, blocks);
  shadeBlocks(draw, blocks);
  let vertex = batch.windowVertices;
  for (let block = 0, fragment = fragments; block < blocks; block++, fragment = fragment.next) {
    const pixels = draw.program ? packColor(fragment.output(0), false) : fragment.pixels;
    v128.store32_lane(vertex, pixels, 0, SPLAT_COLOR);
    v128.store32_lane(vertex, pixels, 1, SPLAT_COLOR + VERTEX_BYTES);
    v128.store32_lane(vertex, pixels, 2, SPLAT_COLOR + 2 * VERTEX_BYTES);
    v128.store32_lane(vertex, pixels, 3, SPLAT_COLOR + 3 * VERTEX_BYTES);
    vertex += 4 * VERTEX_BYTES;
  }
  if (batch.varyings) keepOnlySizes(batch, blocks);
}

function tintVertexColors(batch: VertexBatch, count: i32): void {
  const colors = batch.draw.mesh.colors,
    tint = batch.draw.color;
  let id = batch.vertexIds,
    vertex = batch.windowVertices;
  do {
    v128.store32_lane(vertex, flatPixel(mul(v128.load(colors + load<u32>(id) * 16), tint)), 0, SPLAT_COLOR);
    id += 4;
    vertex += VERTEX_BYTES;
  } while (--count);
}

/** A block of four vertices has its varyings laid out as a quad has. */
@inline function copyVaryings(batch: VertexBatch, blocks: i32): void {
  const count = <usize>batch.draw.varyingCount;
  for (let from = batch.varyings, fragment = fragments; blocks--; fragment = fragment.next) {
    for (let slot: usize = 0; slot < count; slot++, from += 16) fragment.varyings(slot).x = v128.load(from);
    if (batch.draw.program) builtInsOf(fragment).kept = i32x4.splat(-1);
  }
}


@inline function shadeBlocks(draw: Draw, blocks: i32): void {
  if (draw.program) return runStage(draw, ProgramStage.Fragment, changetype<usize>(fragments), blocks);
  const first = changetype<Quad>(WHOLE_QUADS);
  shadeMaterial(draw, changetype<Material>(draw.material), first, recordAt<Quad>(WHOLE_QUADS, blocks));
}

/** The varyings were the last to be allocated, so the arena gets the rest of their room back. */
@inline function keepOnlySizes(batch: VertexBatch, blocks: i32): void {
  const slot = batch.draw.pointSizeSlot,
    varyings = batch.varyings,
    keptBytes = slot == NO_SLOT ? 0 : 16;
  for (let block = 0; keptBytes && block < blocks; block++)
    v128.store(varyings + block * 16, v128.load(varyings + block * batch.varyingBlockBytes + slot * 16));
  arena.top = varyings + blocks * keptBytes;
  batch.varyingBlockBytes = keptBytes;
  if (!keptBytes) batch.varyings = 0;
}
