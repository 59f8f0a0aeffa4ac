// The transforms of one instance of a draw. Matrices are multiplied in f64 and only then rounded, so that a large
// translation in one and its opposite in the other cancel exactly.
import { Cull, Draw, Material } from '../layout';
import { Vec4, add, after, allX, allY, allZ, cross, dot, lowHalves, mul, splat } from '../simd';
import { reserve } from '../workspace';
import { fetch } from './fetch';

/** Its matrices follow it. */
@unmanaged
export class Instance {
  color: v128;
  /** The eye in the mesh's coordinates, homogeneous, and signed so that the normals of culled triangles point at it. */
  cullingEye: v128;
  index: i32;
  /** Whether the instance's matrix reverses the winding. */
  mirrored: bool;


  @inline get toClip(): Vec4 {
    return this.matrix(0);
  }

  /** The model-view matrix. A program applies its own, so for a program this is the instance's matrix alone. */
  @inline get toEye(): Vec4 {
    return this.matrix(1);
  }

  /** Three columns, of any length. */
  @inline get normalMatrix(): Vec4 {
    return this.matrix(2);
  }

  /** A row of `toClip`, with each element in all four lanes: sixteen do not fit the registers, and plain loads are cheapest. */
  @inline clipRow(row: usize): Vec4 {
    return this.matrix(3 + row);
  }

  /** For programs: 0 to 3 are the columns of the instance's matrix, and 4 is its colour. */
  @inline input(index: usize): v128 {
    return index == 4 ? this.color : v128.load(changetype<usize>(this.toEye) + index * 16);
  }


  @inline private matrix(index: usize): Vec4 {
    return changetype<Vec4>(changetype<usize>(this) + HEADER_BYTES + index * offsetof<Vec4>());
  }
}

const HEADER_BYTES: usize = 48;
export const INSTANCE_BYTES: usize = HEADER_BYTES + 7 * offsetof<Vec4>();
/** A column of an f64 matrix is two vectors. */
const COLUMN: usize = 32;

const instanceMatrix = reserve(4 * COLUMN);


@inline function toSingle(xy: v128, zw: v128): v128 {
  return lowHalves(f32x4.demote_f64x2_zero(xy), f32x4.demote_f64x2_zero(zw));
}


@inline function columnOf(matrix: usize, index: usize): v128 {
  return toSingle(v128.load(matrix + index * COLUMN), v128.load(matrix + index * COLUMN, 16));
}

/** Two rows of a matrix, times a column. */
@inline function rowsTimes(rows: usize, column: usize): v128 {
  const x = f64x2.mul(v128.load(rows), v128.load64_splat(column));
  const y = f64x2.mul(v128.load(rows, COLUMN), v128.load64_splat(column, 8));
  const z = f64x2.mul(v128.load(rows, 2 * COLUMN), v128.load64_splat(column, 16));
  const w = f64x2.mul(v128.load(rows, 3 * COLUMN), v128.load64_splat(column, 24));
  return f64x2.add(f64x2.add(x, y), f64x2.add(z, w));
}

/** `right` may be zero, for the identity. */
function multiply(left: usize, right: usize, out: Vec4): void {
  for (let index: usize = 0; index < 4; index++) {
    const column = right + index * COLUMN;
    v128.store(
      changetype<usize>(out) + index * 16,
      right ? toSingle(rowsTimes(left, column), rowsTimes(left + 16, column)) : columnOf(left, index),
    );
  }
}

function findInstanceMatrix(draw: Draw, instance: usize): usize {
  if (!draw.instanceMatrices) return 0;
  if (draw.instancesAreDouble) return draw.instanceMatrices + instance * 128;
  for (let pair: usize = 0; pair < 8; pair++) {
    v128.store(
      instanceMatrix + pair * 16,
      f64x2.promote_low_f32x4(v128.load64_zero(draw.instanceMatrices + instance * 64 + pair * 8)),
    );
  }
  return instanceMatrix;
}


@inline function minor(a: v128, b: v128, c: v128): f32 {
  // Rows x, y and w of three columns.
  return dot(cross(withoutZ(a), withoutZ(b)), withoutZ(c));
}


@inline function withoutZ(column: v128): v128 {
  return v128.shuffle<f32>(column, column, 0, 1, 3, 3);
}

/** The point that the matrix sends to x = y = w = 0. A plane's product with it is positive if that is seen counter-clockwise. */
function findEye(m: Vec4): v128 {
  return f32x4(minor(m.y, m.z, m.w), -minor(m.x, m.z, m.w), minor(m.x, m.y, m.w), -minor(m.x, m.y, m.z));
}

export function setUpInstance(instance: Instance, draw: Draw, index: i32): void {
  instance.index = index;
  instance.mirrored = false;
  if (!draw.matrix) return;
  setMatrices(instance, draw, index);
  for (let row: usize = 0; row < 4; row++) {
    const at = changetype<usize>(instance.toClip) + row * 4,
      out = instance.clipRow(row);
    out.setXyz(v128.load32_splat(at), v128.load32_splat(at, 16), v128.load32_splat(at, 32));
    out.w = v128.load32_splat(at, 48);
  }
  // Cone culling does not pay for a mesh of one cluster.
  const culls = draw.cull != Cull.None && draw.mesh.clusterCount > 1;
  const dropsClockwise = ((draw.cull == Cull.Back) != draw.frontIsClockwise) != instance.mirrored;
  instance.cullingEye = culls ? mul(findEye(instance.toClip), splat(dropsClockwise ? -1 : 1)) : splat(0);
}

function setMatrices(instance: Instance, draw: Draw, index: i32): void {
  const matrix = findInstanceMatrix(draw, index);
  instance.color = draw.instanceColors ? v128.load(draw.instanceColors + <usize>index * 16) : splat(1);
  multiply(draw.matrix, matrix, instance.toClip);
  if (draw.program) multiply(draw.matrix, matrix, instance.toEye);
  if (draw.material) multiply(changetype<Material>(draw.material).modelView, matrix, instance.toEye);

  const normals = instance.normalMatrix;
  const drawNormals = changetype<Vec4>(changetype<usize>(draw) + offsetof<Draw>('normalX'));
  if (!matrix) return normals.setXyz(drawNormals.x, drawNormals.y, drawNormals.z);
  // The cross products of a matrix's columns are its inverse transpose, times its determinant.
  const x = columnOf(matrix, 0),
    y = columnOf(matrix, 1),
    z = columnOf(matrix, 2);
  instance.mirrored = dot(cross(x, y), z) < 0;
  const sign = i32x4.splat(instance.mirrored ? i32.MIN_VALUE : 0);
  normals.x = drawNormals.times(v128.xor(cross(y, z), sign));
  normals.y = drawNormals.times(v128.xor(cross(z, x), sign));
  normals.z = drawNormals.times(v128.xor(cross(x, y), sign));
}


@inline function rowTimes(row: Vec4, x: v128, y: v128, z: v128): v128 {
  return add(row.dot(x, y, z), row.w);
}

/** Model space to clip space, four vertices at a time. */
export function transformPositions(instance: Instance, positions: usize, ids: usize, count: i32, clip: Vec4): void {
  const end = ids + count * 4;
  do {
    const a = fetch(positions, 12, ids, 0),
      b = fetch(positions, 12, ids, 1),
      c = fetch(positions, 12, ids, 2),
      d = fetch(positions, 12, ids, 3);
    const x = allX(a, b, c, d),
      y = allY(a, b, c, d),
      z = allZ(a, b, c, d);
    clip.x = rowTimes(instance.clipRow(0), x, y, z);
    clip.y = rowTimes(instance.clipRow(1), x, y, z);
    clip.z = rowTimes(instance.clipRow(2), x, y, z);
    clip.w = rowTimes(instance.clipRow(3), x, y, z);
    clip = after(clip);
  } while ((ids += 16) < end);
}
