// Point splats go straight into the tile, by the same rules as other points, but with no set-up and no list of quads.
import { SAMPLE_RADIUS, SNAP_BIAS, VertexBatch, WINDOW_VERTEX_SHIFT } from '../geometry/vertex-batch';
import { DEPTH_ATTACHMENT, SUBPIXELS, SUBPIXEL_BITS } from '../layout';
import { quadOffset, quadX, quadY, sampleX, sampleY } from '../quad';
import { add, choose, lowHalves, mul, splat, splatW, splatX, splatY, splatZ, sub, toFloat, zipLow } from '../simd';
import { frame, tile } from '../workspace';
import { tileBuffer } from './buffers/buffers';
import { overwriteSamples } from './buffers/samples';
import { coverageOfDisc } from './coverage/discs';
import { DepthMode, coveredLanes, testFourSamples, testSample } from './depth-stencil/depth';
import { Scissor } from './setup/scissor';

/** The list of deferred quads must be empty. */
export function drawSplats(batch: VertexBatch, primitives: u64, scissor: Scissor, mode: DepthMode): void {
  assert(mode >= DepthMode.Less, 'splats need the usual depth test');
  if (frame.samples > 1) {
    if (mode == DepthMode.Less) drawEach(batch, primitives, scissor, DepthMode.Less, 4);
    else drawEach(batch, primitives, scissor, DepthMode.LessEqual, 4);
  } else if (mode == DepthMode.Less) drawEach(batch, primitives, scissor, DepthMode.Less, 1);
  else drawEach(batch, primitives, scissor, DepthMode.LessEqual, 1);
}

/** A bit for each pixel of a quad that lies in the box, whose lanes are left, bottom, right and top. */
@inline function pixelsInBox(box: v128, x: i32, y: i32): u32 {
  const cut = i32x4.bitmask(i32x4.gt_s(box, i32x4(x, y, x, y)));
  return <u32>load<u8>(PIXELS_IN_BOX + cut);
}

/** By whether a box starts after a quad's first column and row, and whether it ends after them. */
const PIXELS_IN_BOX = memory.data<u8>([1, 0, 0, 0, 3, 2, 0, 0, 5, 0, 4, 0, 15, 10, 12, 8]);

/** The lanes that lie within `half` along one axis. A square keeps ties on its right and top. */
@inline function isWithin(offset: v128, toSample: i32, half: v128): v128 {
  const atSample = add(offset, splat(<f32>(toSample * (SUBPIXELS / 8))));
  return v128.and(f32x4.gt(atSample, f32x4.neg(half)), f32x4.le(atSample, half));
}


@inline function sampleInSquare(x: v128, y: v128, half: v128, sample: i32): u32 {
  return (
    i32x4.bitmask(v128.and(isWithin(x, sampleX(sample), half), isWithin(y, sampleY(sample), half))) << (sample * 4)
  );
}


@inline function coverageOfSquare(x: v128, y: v128, half: v128): u32 {
  const firstTwo = sampleInSquare(x, y, half, 0) | sampleInSquare(x, y, half, 1);
  return firstTwo | sampleInSquare(x, y, half, 2) | sampleInSquare(x, y, half, 3);
}


@inline function drawEach(batch: VertexBatch, primitives: u64, scissor: Scissor, mode: DepthMode, samples: i32): void {
  const colors = tileBuffer(0),
    depths = tileBuffer(DEPTH_ATTACHMENT),
    isRound = batch.draw.isRound,
    sizes = batch.varyings;
  const origin = i32x4.add(splat(SNAP_BIAS), i32x4.shl(i32x4(tile.x, tile.y, tile.x, tile.y), SUBPIXEL_BITS)),
    reach = samples > 1 ? SAMPLE_RADIUS : 0,
    toBox = i32x4(SUBPIXELS - reach, SUBPIXELS - reach, reach, reach);
  const least = lowHalves(zipLow(scissor.left, scissor.bottom), i32x4.splat(i32.MIN_VALUE)),
    most = lowHalves(i32x4.splat(i32.MAX_VALUE), zipLow(scissor.right, scissor.top));
  do {
    const number = <usize>load<u8>(batch.corners + <usize>ctz(primitives) * 4),
      vertex = v128.load(batch.windowVertices + (number << WINDOW_VERTEX_SHIFT)),
      half = sizes ? load<i32>(sizes + number * 4) : batch.halfSize;
    const center = i32x4.sub(add(lowHalves(vertex, vertex), splat(SNAP_BIAS)), origin),
      edges = i32x4.add(center, i32x4.mul(i32x4.splat(half), i32x4(-1, -1, 1, 1))),
      box = i32x4.min_s(most, i32x4.max_s(least, i32x4.shr_s(i32x4.add(edges, toBox), SUBPIXEL_BITS)));
    const depth = splatZ(vertex),
      color = splatW(vertex);
    for (let y = i32x4.extract_lane(box, 1) & ~1; y <= i32x4.extract_lane(box, 3); y += 2) {
      for (let x = i32x4.extract_lane(box, 0) & ~1; x <= i32x4.extract_lane(box, 2); x += 2) {
        const at = quadOffset(x, y);
        let coverage = pixelsInBox(box, x, y);
        if (samples > 1 || isRound) {
          const toX = sub(mul(quadX(<u32>at), splat(<f32>SUBPIXELS)), toFloat(splatX(center))),
            toY = sub(mul(quadY(<u32>at), splat(<f32>SUBPIXELS)), toFloat(splatY(center)));
          if (samples > 1) coverage = (coverage * 0x1111) & coverageOfSquare(toX, toY, splat(<f32>half));
          if (isRound) coverage &= coverageOfDisc(samples, toX, toY, <f32>half);
        }
        if (samples == 1) {
          const passing = testSample(mode, depths + at, depth, coveredLanes(mode, coverage));
          v128.store(colors + at, choose(passing, color, v128.load(colors + at)));
        } else {
          const passed = testFourSamples(mode, depths + 4 * at, depth, depth, depth, depth, coverage);
          if (passed) overwriteSamples(colors, at, passed, color);
        }
      }
    }
  } while ((primitives &= primitives - 1));
}
