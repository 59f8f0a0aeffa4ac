import { checkObject } from '../../common/check.js';
import { MAX_ANISOTROPY } from '../../device/generated/layout.js';
import { remembered } from '../../common/memoize.js';
import type { Steps } from '../../common/pace.js';
import { WasmRasterizer } from '../../raster/rasterizer.js';
import type { Resource } from '../../device/index.js';
import type { EnvironmentMap } from '../graph/types.js';
import { EnvironmentCubes } from './surface/environment.js';
import type { Mesh, MeshData, Rasterizer, Texture, TextureData } from '../../raster/types.js';
import type { Bounds } from '../../viewing/camera.js';
import { boxOf } from '../graph/bounds.js';
import { edgeGeometry, joinLines } from './edges.js';
import { PoseBounds } from '../posing/pose-bounds.js';
import type { Pose } from '../posing/pose.js';
import { cornersOf } from '../graph/primitives.js';

/** A slider on `edgeAngle` must not fill the memory, while a few views may each have an angle. */
const MAX_EDGE_MESHES = 4;

/** What is kept of one geometry. Its meshes are made when they are first drawn. */
export class UploadedGeometry {
  readonly corners: number;
  readonly hasTriangles: boolean;
  private readonly box: Bounds;
  private poseBounds: PoseBounds | undefined;
  private solid: Mesh | undefined;
  private withJoints: Mesh | undefined;
  private readonly edgeMeshes = new Map<string, Mesh>();

  constructor(
    private readonly createMesh: (data: MeshData) => Mesh,
    private readonly geometry: MeshData,
  ) {
    this.box = boxOf(geometry);
    this.corners = cornersOf(geometry);
    this.hasTriangles = this.corners === 3;
  }

  boxIn(pose: Pose | undefined): Bounds {
    return pose ? (this.poseBounds ??= new PoseBounds(this.geometry, this.box)).boxIn(pose) : this.box;
  }

  mesh(): Mesh {
    return (this.solid ??= this.createMesh(this.geometry));
  }

  /** For lines. */
  joined(): Mesh {
    return (this.withJoints ??= this.createMesh(joinLines(this.checked())));
  }

  *edges(angle: number, areJoined = false): Steps<Mesh> {
    const key = `${angle} ${areJoined}`;
    let edges = this.edgeMeshes.get(key);
    if (!edges) {
      const lines = yield* edgeGeometry(this.checked(), angle);
      if (this.edgeMeshes.size === MAX_EDGE_MESHES) this.dropEdges();
      edges = this.createMesh(areJoined ? joinLines(lines) : lines);
      this.edgeMeshes.set(key, edges);
    }
    return edges;
  }

  dispose(): void {
    this.solid?.dispose();
    this.withJoints?.dispose();
    this.dropEdges();
  }

  /** The rasterizer checks the geometry, which finding edges and joints takes on trust. */
  private checked(): MeshData {
    if (!this.solid) this.createMesh(this.geometry).dispose();
    return this.geometry;
  }

  private dropEdges(): void {
    for (const mesh of this.edgeMeshes.values()) mesh.dispose();
    this.edgeMeshes.clear();
  }
}

const createCaches = () => ({
  geometries: new WeakMap<object, UploadedGeometry>(),
  colorTextures: new WeakMap<object, Texture>(),
  dataTextures: new WeakMap<object, Texture>(),
  environments: new WeakMap<object, EnvironmentCubes>(),
});

/** The rasterizer's copies of a scene's plain data, found by the identity of that data, and collected with it. */
export class Uploads {
  private caches = createCaches();
  private readonly resources = new Set<Resource>();
  private readonly createMesh = (data: MeshData): Mesh => this.keep(this.raster.createMesh(data));

  constructor(private readonly raster: Rasterizer) {}

  get isEmpty(): boolean {
    return this.resources.size === 0;
  }

  geometry(data: MeshData): UploadedGeometry {
    let uploaded = this.caches.geometries.get(data);
    if (!uploaded) this.caches.geometries.set(data, (uploaded = new UploadedGeometry(this.createMesh, data)));
    return uploaded;
  }

  texture(data: TextureData, srgb: boolean): Texture {
    const cache = srgb ? this.caches.colorTextures : this.caches.dataTextures;
    let texture = cache.get(data);
    if (!texture) {
      const { width, height, data: texels, magFilter, minFilter: named } = checkObject('texture', data);
      // Exporters write this pair because it is OpenGL's default, and nobody means it to look coarse.
      const isDefault = named === undefined || (named === 'nearest-mipmap-linear' && magFilter === 'linear');
      const minFilter = isDefault ? 'linear-mipmap-linear' : named;
      const hasMipmaps = minFilter !== 'linear' && minFilter !== 'nearest';
      const { anisotropy = hasMipmaps ? MAX_ANISOTROPY : 1 } = data;
      // The named fields may be getters of a class, as they are in an ImageData.
      texture = this.raster.createTexture({ ...data, width, height, data: texels, minFilter, anisotropy, srgb });
      cache.set(data, this.keep(texture));
    }
    return texture;
  }

  environment(map: EnvironmentMap): EnvironmentCubes {
    const { queue } = WasmRasterizer.check(this.raster);
    return remembered(this.caches.environments, map, () => this.keep(new EnvironmentCubes(queue, map)));
  }

  drop(data: object): void {
    for (const cache of Object.values(this.caches)) {
      cache.get(data)?.dispose();
      cache.delete(data);
    }
  }

  dropAll(): void {
    this.caches = createCaches();
    for (const resource of this.resources) resource.dispose();
  }

  private keep<Copy extends Mesh | Texture | EnvironmentCubes>(copy: Copy): Copy {
    const resources =
      copy instanceof EnvironmentCubes ? copy.resources : [(copy as Copy & { resource: Resource }).resource];
    for (const resource of resources) resource.group = this.resources.add(resource);
    return copy;
  }
}
