// Nodes that share a part are drawn as instances of it: a draw costs the host far more than an instance does.
import type { MeshData } from '../../raster/types.js';
import type { Bounds, Matrix } from '../../viewing/camera.js';
import type { Material } from '../graph/types.js';

/** The first few are drawn alone, and so keep their own places in the order of draws. */
const LONERS = 16;

export class Crowd {
  size = 0;
  /** The sum of its members' distances. */
  distances = 0;
  private loners = 0;

  constructor(
    readonly geometry: MeshData,
    readonly material: Material,
    /** Kept from frame to frame. */
    public room: Float64Array,
  ) {}

  get matrices(): Float64Array {
    return this.room.subarray(0, this.size * 16);
  }

  /** Returns false for one that is to be drawn alone. */
  admit(modelView: Matrix, distance: number): boolean {
    if (this.loners++ < LONERS) return false;
    const at = this.size++ * 16;
    if (at === this.room.length) {
      const larger = new Float64Array(2 * at + 256);
      larger.set(this.room);
      this.room = larger;
    }
    const { room } = this;
    for (let i = 0; i < 16; i++) room[at + i] = modelView[i];
    this.distances += distance;
    return true;
  }
}

const NO_ROOM = new Float64Array(0);
const isFlat = ({ min, max }: Bounds): boolean => min[0] === max[0] || min[1] === max[1] || min[2] === max[2];

export class Crowds {
  private readonly all: Crowd[] = [];
  private readonly byPart = new Map<MeshData, Map<Material, Crowd>>();
  private last: Crowd | undefined;
  private lastFlat: Crowd | undefined;

  /** Takes over the room of the crowds before it. */
  constructor(private readonly rooms: Float64Array[] = []) {}

  /** Flat parts may share a plane, where the later is in front, so they gather only while no other comes between. */
  of(geometry: MeshData, material: Material, box: Bounds): Crowd {
    const { last } = this;
    if (last?.geometry === geometry && last.material === material) return last;
    let byMaterial = this.byPart.get(geometry);
    if (!byMaterial) this.byPart.set(geometry, (byMaterial = new Map<Material, Crowd>()));
    let crowd = byMaterial.get(material);
    if (!crowd || (isFlat(box) && crowd !== this.lastFlat)) {
      byMaterial.set(material, (crowd = new Crowd(geometry, material, this.rooms[this.all.length] ?? NO_ROOM)));
      this.all.push(crowd);
    }
    if (isFlat(box)) this.lastFlat = crowd;
    return (this.last = crowd);
  }

  /** For a part that joins none. */
  interrupt(): void {
    this.last = this.lastFlat = undefined;
  }

  next(): Crowds {
    return new Crowds(this.all.map(({ room }) => room));
  }
}
