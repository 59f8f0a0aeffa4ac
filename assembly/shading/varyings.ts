// The built-in vertex stage's outputs other than position, four vertices at a time. The host chooses their slots.
import { VertexSource, fetch } from '../geometry/fetch';
import { Instance } from '../geometry/transform';
import { VertexBatch } from '../geometry/vertex-batch';
import { NO_SLOT } from '../layout';
import { Vec4, allW, allX, allY, allZ, inverseLength, mul, splat, splatW, splatX, splatY, splatZ } from '../simd';


@inline function slotOf(block: usize, slot: i32): Vec4 {
  return changetype<Vec4>(block + slot * 16);
}

export function writeVaryings(batch: VertexBatch, instance: Instance, source: VertexSource, count: i32): void {
  const draw = batch.draw;
  const sideSign = i32x4.splat(draw.mirrored != instance.mirrored ? i32.MIN_VALUE : 0);
  let block = batch.varyings;
  for (let at = 0; at < count * 4; at += 16, block += batch.varyingBlockBytes) {
    const colorUvIds = source.colorUvIds + at,
      sourceIds = source.ids + at;
    if (draw.colorSlot != NO_SLOT)
      writeColors(
        draw.ignoresVertexColors ? 0 : source.colors,
        colorUvIds,
        instance.color,
        slotOf(block, draw.colorSlot),
      );
    if (draw.uvSlot != NO_SLOT) writeUvs(source.uvs, colorUvIds, slotOf(block, draw.uvSlot));
    if (draw.uv1Slot != NO_SLOT) writeUvs(source.uvs1, colorUvIds, slotOf(block, draw.uv1Slot));
    if (draw.normalSlot != NO_SLOT)
      writeDirections(source.normals, 12, sourceIds, instance.normalMatrix, slotOf(block, draw.normalSlot));
    if (draw.positionSlot != NO_SLOT)
      writeEyePositions(source.positions, sourceIds, instance.toEye, slotOf(block, draw.positionSlot));
    if (draw.tangentSlot == NO_SLOT) continue;
    const tangents = source.tangents,
      tangent = slotOf(block, draw.tangentSlot);
    writeDirections(tangents, 16, sourceIds, instance.toEye, tangent);
    const side = allW(
      fetch(tangents, 16, sourceIds, 0),
      fetch(tangents, 16, sourceIds, 1),
      fetch(tangents, 16, sourceIds, 2),
      fetch(tangents, 16, sourceIds, 3),
    );
    tangent.w = v128.xor(side, sideSign);
  }
}


@inline function writeColors(colors: usize, ids: usize, tint: v128, out: Vec4): void {
  if (!colors) return out.set(splatX(tint), splatY(tint), splatZ(tint), splatW(tint));
  out.setTransposed(
    mul(fetch(colors, 16, ids, 0), tint),
    mul(fetch(colors, 16, ids, 1), tint),
    mul(fetch(colors, 16, ids, 2), tint),
    mul(fetch(colors, 16, ids, 3), tint),
  );
}


@inline function writeUvs(uvs: usize, ids: usize, out: Vec4): void {
  if (!uvs) {
    out.x = out.y = splat(0);
    return;
  }
  const a = fetch(uvs, 8, ids, 0),
    b = fetch(uvs, 8, ids, 1),
    c = fetch(uvs, 8, ids, 2),
    d = fetch(uvs, 8, ids, 3);
  out.x = allX(a, b, c, d);
  out.y = allY(a, b, c, d);
}


@inline function writeDirections(attribute: usize, stride: u32, ids: usize, matrix: Vec4, out: Vec4): void {
  const a = fetch(attribute, stride, ids, 0),
    b = fetch(attribute, stride, ids, 1),
    c = fetch(attribute, stride, ids, 2),
    d = fetch(attribute, stride, ids, 3);
  const modelX = allX(a, b, c, d),
    modelY = allY(a, b, c, d),
    modelZ = allZ(a, b, c, d);
  const x = matrix.timesDirection(0, modelX, modelY, modelZ),
    y = matrix.timesDirection(1, modelX, modelY, modelZ),
    z = matrix.timesDirection(2, modelX, modelY, modelZ);
  out.setScaled(x, y, z, inverseLength(x, y, z));
}


@inline function writeEyePositions(positions: usize, ids: usize, toEye: Vec4, out: Vec4): void {
  const a = fetch(positions, 12, ids, 0),
    b = fetch(positions, 12, ids, 1),
    c = fetch(positions, 12, ids, 2),
    d = fetch(positions, 12, ids, 3);
  const x = allX(a, b, c, d),
    y = allY(a, b, c, d),
    z = allZ(a, b, c, d);
  out.x = toEye.timesPoint(0, x, y, z);
  out.y = toEye.timesPoint(1, x, y, z);
  out.z = toEye.timesPoint(2, x, y, z);
}
