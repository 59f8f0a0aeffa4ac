// A scene's vertices where its pose puts them, visited in steps.
import { memoize } from '../../common/memoize.js';
import type { Steps } from '../../common/pace.js';
import type { Bounds, Matrix } from '../../viewing/camera.js';
import { cornersOf } from '../../viewing/checks.js';
import { posedGeometry } from '../posing/pose-vertices.js';
import { Poser } from '../posing/pose.js';
import { BATCH_VERTICES, emptyBounds, includePoints, usedVerticesOf, visitBatch } from './bounds.js';
import type { UsedVertices, VertexVisitor } from './bounds.js';
import { type SceneNode, checkNode } from './node.js';
import { IDENTITY, multiplyInto } from './transform.js';
import type { Instances } from './types.js';
import { countInstances, walkInSteps } from './walk.js';

const VERTICES_IN_A_STEP = 1 << 16;
/** The fixed cost of a part or an instance, counted in vertices. */
const OVERHEAD = 32;

interface Shape {
  vertices: UsedVertices;
  world: ArrayLike<number>;
  instances?: Instances;
}

/** Whether each world axis depends on at most one of the mesh's: a box's corners then reach as far as its vertices. */
const keepsAxes = (m: ArrayLike<number>): boolean =>
  [0, 1, 2].every((row) => Number(m[row] !== 0) + Number(m[row + 4] !== 0) + Number(m[row + 8] !== 0) <= 1);

/** A geometry that many nodes show is scanned once. */
export class PosedScene {
  /** Those that are not finite count too, though they are never visited. */
  mostVertices = 0;
  private readonly shapes: Shape[] = [];
  private readonly corners = new Map<UsedVertices, UsedVertices>();
  private readonly placed = new Float64Array(16);
  private work = 0;

  static *of(scene: SceneNode): Steps<PosedScene> {
    const posed = new PosedScene();
    const nodes: [SceneNode, Matrix][] = [];
    yield* walkInSteps(checkNode('scene', scene), IDENTITY, (node, world) => {
      if (node.parts.length > 0) nodes.push([node, world.slice()]);
    });
    const poser = new Poser();
    const verticesOf = memoize(usedVerticesOf);
    for (const [node, world] of nodes) {
      const { instances } = node;
      for (const { geometry } of node.parts) {
        const pose = geometry && poser.poseOf(node, geometry);
        const own = verticesOf(posedGeometry(geometry, pose));
        const vertices = instances ? yield* posed.cornersAround(own) : own;
        posed.mostVertices += vertices.count * (instances ? countInstances(node, instances) : 1);
        posed.shapes.push({ vertices, world: pose?.skinToWorld ?? world, instances });
        if (posed.endsStep(own.count)) yield;
      }
    }
    return posed;
  }

  *visit(visitor: VertexVisitor): Steps {
    for (const shape of this.shapes) yield* this.visitShape(shape, visitor);
  }

  *bounds(): Steps<Bounds> {
    const bounds = emptyBounds();
    const include: VertexVisitor = (points, end) => includePoints(bounds, points, end);
    for (const shape of this.shapes) {
      const vertices = keepsAxes(shape.world) ? yield* this.cornersAround(shape.vertices) : shape.vertices;
      yield* this.visitShape({ ...shape, vertices }, include);
    }
    return bounds;
  }

  private *visitShape({ vertices, world, instances }: Shape, visitor: VertexVisitor): Steps {
    for (let at = 0; at < (instances?.matrices.length ?? 1); at += 16) {
      const matrix = instances ? multiplyInto(this.placed, world, instances.matrices, at) : world;
      for (let first = 0; first * 3 < vertices.positions.length; first += BATCH_VERTICES)
        if (this.endsStep(visitBatch(vertices, first, matrix, visitor))) yield;
    }
  }

  private *cornersAround(vertices: UsedVertices): Steps<UsedVertices> {
    let corners = this.corners.get(vertices);
    if (!corners) {
      const box = emptyBounds();
      yield* this.visitShape({ vertices, world: IDENTITY }, (points, end) => includePoints(box, points, end));
      this.corners.set(vertices, (corners = usedVerticesOf({ positions: cornersOf(box) })));
    }
    return corners;
  }

  private endsStep(vertices: number): boolean {
    const ends = (this.work += vertices + OVERHEAD) > VERTICES_IN_A_STEP;
    if (ends) this.work = 0;
    return ends;
  }
}
