import { checkArray, checkFinite } from '../../common/check.js';
import { MAX_POINT_SIZE } from '../../device/generated/layout.js';
import { checkRectangle } from '../../raster/draw-options.js';
import type { MeshData, Rectangle } from '../../raster/types.js';
import type { Bounds, Camera, Matrix } from '../../viewing/camera.js';
import { checkCamera } from '../../viewing/checks.js';
import { boxOf, depthRuleOf, isOutside } from '../graph/bounds.js';
import { DEFAULT_MATERIAL } from '../rendering/materials.js';
import { type SceneNode, checkNode } from '../graph/node.js';
import type { Bvh } from './bvh.js';
import { isTransparentAt } from './pick-alpha.js';
import { hitLine, hitTriangle, interpolate } from './pick-primitives.js';
import { posedGeometry } from '../posing/pose-vertices.js';
import { Poser } from '../posing/pose.js';
import { type PrimitiveVisitor, cornersOf, forEachPrimitive } from '../graph/primitives.js';
import { IDENTITY, flipsPicture, isMirroring, meanScaleOf, multiplyInto } from '../graph/transform.js';
import type { Part } from '../graph/types.js';
import { forEachInstance, walkVisible } from '../graph/walk.js';

/** What `pick` found. */
export interface Hit {
  node: SceneNode;
  part: Part;
  /** Which of the node's instances, if it has any. */
  instance: number | undefined;
  /** In world coordinates. */
  point: [number, number, number];
}

/** A matrix that scales x and y, and then moves them. */
const scaleAndMove = (scaleX: number, scaleY: number, x: number, y: number): Matrix =>
  Float64Array.of(scaleX, 0, 0, 0, 0, scaleY, 0, 0, 0, 0, 1, 0, x, y, 0, 1);

function transformPoint(out: Float64Array, m: Matrix, positions: ArrayLike<number>, at: number): Float64Array {
  for (let i = 0; i < 4; i++)
    out[i] = m[i] * positions[at] + m[i + 4] * positions[at + 1] + m[i + 8] * positions[at + 2] + m[i + 12];
  return out;
}

/**
 * The nearest thing that the solid style draws at a point in window coordinates, where pixel centres are at halves.
 * Hidden nodes, back faces, what is clipped and the holes of a mask are passed through.
 *
 * @example
 * const hit = pick(scene, camera, [400.5, 300.5], [0, 0, 800, 600]);
 */
export function pick(
  scene: SceneNode,
  camera: Camera,
  windowPoint: ArrayLike<number>,
  viewport: Rectangle,
): Hit | undefined {
  return pickWith(undefined, scene, camera, windowPoint, viewport);
}

/** `bvhOf` spares it reading every vertex of a geometry that is not posed. */
export function pickWith(
  bvhOf: ((geometry: MeshData) => Bvh) | undefined,
  ...[scene, camera, windowPoint, viewport]: Parameters<typeof pick>
): Hit | undefined {
  checkNode('scene', scene);
  const { lowest, away } = depthRuleOf(checkCamera(camera));
  const [left, bottom, width, height] = Array.from(checkRectangle('viewport', viewport));
  const x = checkFinite('windowPoint[0]', checkArray('windowPoint', windowPoint)[0]) - left;
  const y = checkFinite('windowPoint[1]', windowPoint[1]) - bottom;
  if (x < 0 || y < 0 || x >= width || y >= height) return undefined;

  const worldToPixels = multiplyInto(new Float64Array(16), camera.projection, camera.view);
  multiplyInto(worldToPixels, scaleAndMove(width / 2, height / 2, width / 2 - x, height / 2 - y), worldToPixels);
  const isFlipped = flipsPicture(camera.projection) !== isMirroring(camera.view);
  const { 1: fromX, 5: fromY } = camera.projection;
  const pixelsPerUnit = (Math.sqrt(fromX * fromX + fromY * fromY) * height) / 2;
  const [toPixels, toRadii, toEye] = [0, 1, 2].map(() => new Float64Array(16));
  const [a, b, c] = [0, 1, 2].map(() => new Float64Array(4));
  const boxes = new Map<MeshData, Bounds>();
  const poser = new Poser();
  let nearest: Hit | undefined;
  let nearestDepth = Infinity;

  function pickPart(node: SceneNode, part: Part, nodeToWorld: Matrix): void {
    const { geometry, material = DEFAULT_MATERIAL } = part;
    const pose = poser.poseOf(node, geometry);
    const shape = posedGeometry(geometry, pose);
    const bvh = pose ? undefined : bvhOf?.(geometry);
    const box = bvh?.box ?? boxes.get(shape) ?? boxOf(shape);
    if (!pose) boxes.set(shape, box);
    const { positions } = shape;
    const corners = cornersOf(geometry);
    const radius = Math.max(1, (corners === 1 ? material.pointSize : material.lineWidth) ?? 1) / 2;
    const isRound = corners === 1 && material.pointShape === 'round';
    const sizes = corners === 1 && !material.program ? geometry.sizes : undefined;
    const pixelsToRadii = scaleAndMove(1 / radius, 1 / radius, 0, 0);

    forEachInstance(node, pose?.skinToWorld ?? nodeToWorld, (world, instance) => {
      multiplyInto(toPixels, worldToPixels, world);
      if (!sizes && isOutside(box, multiplyInto(toRadii, pixelsToRadii, toPixels), lowest)) return;
      const radiusPerUnit = sizes ? (meanScaleOf(multiplyInto(toEye, camera.view, world)) * pixelsPerUnit) / 2 : 0;
      const facing = material.doubleSided ? 0 : isMirroring(world) === isFlipped ? 1 : -1;
      const instanceAlpha = node.instances?.colors?.[(instance ?? 0) * 4 + 3] ?? 1;
      const tryPrimitive: PrimitiveVisitor = (first, second, third) => {
        transformPoint(a, toPixels, positions, first * 3);
        transformPoint(b, toPixels, positions, second * 3);
        transformPoint(c, toPixels, positions, third * 3);
        const ownRadius = sizes ? Math.min((sizes[first] * radiusPerUnit) / a[3] || 0, MAX_POINT_SIZE / 2) : 0;
        const weights =
          corners === 3 ? hitTriangle(a, b, c, facing) : hitLine(a, b, Math.max(radius, ownRadius), lowest, isRound);
        if (!weights) return;
        const [z, w] = [2, 3].map((i) => a[i] * weights[0] + b[i] * weights[1] + c[i] * weights[2]);
        const depth = (away * z) / w;
        if (!(w > 0 && z >= lowest * w && z <= w && depth <= nearestDepth)) return;
        const vertices = [first, second, third];
        if (isTransparentAt(geometry, material, instanceAlpha, vertices, weights, pose?.morphWeights)) return;
        const local = [0, 1, 2].map((axis) => interpolate(positions, 3, axis, vertices, weights));
        const point = transformPoint(new Float64Array(4), world, local, 0);
        nearestDepth = depth;
        nearest = { node, part, instance, point: [point[0], point[1], point[2]] };
      };
      if (bvh && !sizes) bvh.forEachNear((near) => isOutside(near, toRadii, lowest), tryPrimitive);
      else forEachPrimitive(geometry, tryPrimitive);
    });
  }

  walkVisible(scene, IDENTITY, (node, world) => node.parts.forEach((part) => pickPart(node, part, world)));
  return nearest;
}
