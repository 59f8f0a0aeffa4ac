import { mat3, mat4 } from 'gl-matrix';
import type { MeshData, Rasterizer, TextureData } from 'rastrum';
import { boundingSphere, createMatrix, projectionMatrix, viewMatrix } from './framing.js';
import { memoize } from './memoize.js';
import type { Model, Part } from './model.js';

/** In eye space: over the viewer's left shoulder. */
const LIGHT = { direction: [-0.36, 0.48, 0.8], color: [0.7, 0.7, 0.7], ambient: [0.35, 0.35, 0.35] } as const;

/** A model held by a rasterizer, to be drawn framed and lit. */
export interface Preview {
  draw(turnRadians?: number): void;
  dispose(): void;
}

export function createPreview(raster: Rasterizer, model: Model): Preview {
  const sphere = boundingSphere(model);
  const { parts, dispose } = upload(raster, model);

  function draw(turnRadians = 0): void {
    const worldToEye = viewMatrix(sphere, turnRadians);
    const eyeToClip = projectionMatrix(raster.width / raster.height);
    const placed = parts.map((uploaded) => ({
      ...uploaded,
      modelToEye: mat4.multiply(createMatrix(), worldToEye, Array.from(uploaded.part.modelToWorld)),
    }));
    // Blended parts go last, from the farthest origin to the nearest.
    const opaque = placed.filter(({ part }) => !isBlended(part));
    const blended = placed.filter(({ part }) => isBlended(part)).sort((a, b) => a.modelToEye[14] - b.modelToEye[14]);

    for (const { part, mesh, texture, modelToEye } of [...opaque, ...blended]) {
      // Null if a scale is zero.
      const normalMatrix = mat3.normalFromMat4(new Float64Array(9), modelToEye);
      raster.draw(mesh, {
        ...part.material,
        matrix: mat4.multiply(createMatrix(), eyeToClip, modelToEye),
        texture,
        frontFace: mat4.determinant(modelToEye) < 0 ? 'cw' : 'ccw',
        depthWrite: !isBlended(part),
        light: part.mesh.normals && normalMatrix ? { ...LIGHT, normalMatrix } : undefined,
      });
    }
  }

  return { draw, dispose };
}

function isBlended({ material }: Part): boolean {
  return (material.blend ?? 'none') !== 'none';
}

function upload(raster: Rasterizer, model: Model) {
  const resources: { dispose(): void }[] = [];
  const dispose = () => resources.splice(0).forEach((resource) => resource.dispose());
  const own = <Resource extends { dispose(): void }>(resource: Resource) => {
    resources.push(resource);
    return resource;
  };
  const meshOf = memoize((data: MeshData) => own(raster.createMesh(data)));
  const textureOf = memoize((data: TextureData) => own(raster.createTexture(data)));
  try {
    const parts = model.map((part) => ({
      part,
      mesh: meshOf(part.mesh),
      texture: part.texture && textureOf(part.texture),
    }));
    return { parts, dispose };
  } catch (error) {
    dispose();
    throw error;
  }
}
