// Automatic instancing. Nodes that share a part are drawn as instances of it: a draw costs the host far more than an instance does.
import type { MeshData } from '../../raster/types.js';
import type { Bounds, Matrix } from '../../viewing/camera.js';
import type { Material } from '../graph/types.js';

/** So many nodes of a part get draws of their own, which keep their places in the order. The rest are instances. */
const MIN_DRAWS = 16;

export class InstanceBatch {
  size = 0;
  /** The sum of its members' distances. */
  distances = 0;
  private seen = 0;

  constructor(
    readonly geometry: MeshData,
    readonly material: Material,
    /** Kept from frame to frame. */
    public buffer: Float64Array,
  ) {}

  get matrices(): Float64Array {
    return this.buffer.subarray(0, this.size * 16);
  }

  /** Returns false for a node that is to get its own draw. */
  add(modelView: Matrix, distance: number): boolean {
    if (this.seen++ < MIN_DRAWS) return false;
    const at = this.size++ * 16;
    if (at === this.buffer.length) {
      const larger = new Float64Array(2 * at + 256);
      larger.set(this.buffer);
      this.buffer = larger;
    }
    const { buffer } = this;
    for (let i = 0; i < 16; i++) buffer[at + i] = modelView[i];
    this.distances += distance;
    return true;
  }
}

const NO_BUFFER = new Float64Array(0);
const isFlat = ({ min, max }: Bounds): boolean => min[0] === max[0] || min[1] === max[1] || min[2] === max[2];

export class InstanceBatcher {
  private readonly all: InstanceBatch[] = [];
  private readonly byPart = new Map<MeshData, Map<Material, InstanceBatch>>();
  private last: InstanceBatch | undefined;
  private lastFlat: InstanceBatch | undefined;

  /** Reuses the buffers of the last frame's batches. */
  constructor(private readonly buffers: Float64Array[] = []) {}

  /** Flat parts may share a plane, where the later is in front, so only consecutive ones are batched. */
  of(geometry: MeshData, material: Material, box: Bounds): InstanceBatch {
    const { last } = this;
    if (last?.geometry === geometry && last.material === material) return last;
    let byMaterial = this.byPart.get(geometry);
    if (!byMaterial) this.byPart.set(geometry, (byMaterial = new Map<Material, InstanceBatch>()));
    let batch = byMaterial.get(material);
    if (!batch || (isFlat(box) && batch !== this.lastFlat)) {
      byMaterial.set(
        material,
        (batch = new InstanceBatch(geometry, material, this.buffers[this.all.length] ?? NO_BUFFER)),
      );
      this.all.push(batch);
    }
    if (isFlat(box)) this.lastFlat = batch;
    return (this.last = batch);
  }

  /** For a part that cannot be batched. */
  interrupt(): void {
    this.last = this.lastFlat = undefined;
  }

  next(): InstanceBatcher {
    return new InstanceBatcher(this.all.map(({ buffer }) => buffer));
  }
}
