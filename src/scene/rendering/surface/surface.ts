// Draws with a material: works out which varyings and maps its shading reads, and writes them into the draw's record.
import { mat4 } from 'gl-matrix';
import { checkChoice, checkVector } from '../../../common/check.js';
import { meanScaleOf } from '../../graph/transform.js';
import type { Lobes } from '../lobes.js';
import { storeSheenAlbedo } from './sheen-albedo.js';
import { storeDeformation } from './deformation.js';
import type { Pass } from '../../../device/passes/pass.js';
import {
  Draw,
  Lobes as LobesRecord,
  MaterialMap as MapRecord,
  ShadingModel as Shading,
  Material as MaterialRecord,
} from '../../../device/generated/layout.js';
import type { Heap } from '../../../device/memory/heap.js';
import { clearSlots } from '../../../device/draws/basic-shading.js';
import type { ShadingTraits } from '../../../device/draws/fast-paths.js';
import { type TextureView, sampleIn } from '../../../device/images/texture-view.js';
import type { Mesh } from '../../../device/resources/mesh.js';
import type { Maker } from '../../../raster/handle.js';
import { WasmRasterizer } from '../../../raster/rasterizer.js';
import type { MaterialUniforms, TextureBinding, ShadingModel, FixedFunctionState } from './types.js';
import { storeView } from './view.js';
import { TextureHandle } from '../../../raster/texture.js';
import type { Mesh as MeshHandle, Rasterizer } from '../../../raster/types.js';

const SHADINGS: Record<ShadingModel, Shading> = {
  physical: Shading.Physical,
  lambert: Shading.Lambert,
  flat: Shading.Lambert,
  unlit: Shading.Unlit,
  normals: Shading.Normals,
  depth: Shading.Depth,
  background: Shading.Background,
  ground: Shading.Ground,
};
const MAPS = ['colorMap', 'metallicRoughnessMap', 'normalMap', 'occlusionMap', 'emissiveMap'] as const;
const NO_TRANSFORM = [1, 0, 0, 1, 0, 0];
const modelToClip = new Float64Array(16);

/** The inverse transpose, up to a positive factor that keeps it near unit size. Returns whether the matrix mirrors. */
function writeNormals(heap: Heap, draw: number, m: ArrayLike<number>): boolean {
  const cofactors: number[] = [];
  for (let column = 0; column < 3; column++) {
    const a = ((column + 1) % 3) * 4;
    const b = ((column + 2) % 3) * 4;
    cofactors.push(
      m[a + 1] * m[b + 2] - m[a + 2] * m[b + 1],
      m[a + 2] * m[b] - m[a] * m[b + 2],
      m[a] * m[b + 1] - m[a + 1] * m[b],
    );
  }
  const mirrors = m[0] * cofactors[0] + m[1] * cofactors[1] + m[2] * cofactors[2] < 0;
  const size = cofactors.reduce((largest, value) => Math.max(largest, Math.abs(value)), Number.MIN_VALUE);
  heap.setMatrix3(
    draw + Draw.normalX,
    cofactors.map((value) => value / (mirrors ? -size : size)),
  );
  return mirrors;
}

function chooseShading(mesh: Mesh, uniforms: MaterialUniforms): Shading {
  const shading = checkChoice('shading', uniforms.shading, SHADINGS);
  return mesh.corners === 3 || mesh.has('normals') || shading === Shading.Depth ? shading : Shading.Unlit;
}

/** Gives each varying that is read the next free slots. Returns those of the two sets of texture coordinates. */
function assignSlots(
  heap: Heap,
  draw: number,
  mesh: Mesh,
  uniforms: MaterialUniforms,
  shading: Shading,
  maps: (TextureBinding | undefined)[],
): number[] {
  let count = 0;
  const assign = (field: number, size: number, isRead: boolean): number => {
    if (!isRead) return 0;
    heap.setWord(draw + field, count);
    count += size;
    return count - size;
  };
  const needsNormal = shading !== Shading.Unlit && shading !== Shading.Depth;
  const isSmooth = mesh.has('normals') && (uniforms.shading !== 'flat' || mesh.corners !== 3);
  const isAnisotropic = shading === Shading.Physical && !!uniforms.lobes?.numbers.anisotropy;
  const isBent =
    maps[MAPS.indexOf('normalMap')] !== undefined || isAnisotropic || !!uniforms.lobeMaps?.clearcoatNormalMap;
  const { lights, shadows } = uniforms.view;
  const lightVaries = !!shadows || lights.some(({ type }) => type !== 'directional');
  const needsUvs = isAnisotropic || shading === Shading.Ground;
  const hasColors =
    (mesh.has('colors') && !uniforms.ignoresVertexColors) || heap.word(draw + Draw.instanceColors) !== 0;

  clearSlots(heap, draw);
  assign(Draw.colorSlot, 4, hasColors);
  const uvSlots = [Draw.uvSlot, Draw.uv1Slot].map((field, set) =>
    assign(field, 2, (needsUvs && set === 0) || maps.some((map) => map && (map.uvSet ?? 0) === set)),
  );
  assign(Draw.normalSlot, 3, needsNormal && isSmooth);
  assign(
    Draw.positionSlot,
    3,
    shading === Shading.Physical || shading === Shading.Depth || (needsNormal && (!isSmooth || isBent || lightVaries)),
  );
  assign(Draw.tangentSlot, 4, isBent && isSmooth && mesh.has('tangents'));
  assign(Draw.pointSizeSlot, 1, mesh.corners === 1 && mesh.has('sizes'));
  heap.setWord(draw + Draw.varyingCount, count);
  return uvSlots;
}

function isSameMap(a: TextureBinding | undefined, b: TextureBinding): boolean {
  if (a?.texture !== b.texture || (a.uvSet ?? 0) !== (b.uvSet ?? 0)) return false;
  const [first, second] = [a.transform ?? NO_TRANSFORM, b.transform ?? NO_TRANSFORM];
  return NO_TRANSFORM.every((_, index) => first[index] === second[index]);
}

function storeMap(pass: Pass, texture: TextureView, map: TextureBinding, uvSlots: number[]): number {
  const { heap } = pass;
  const record = pass.reserve(MapRecord.BYTES);
  heap.setFloats(record + MapRecord.axes, checkVector('transform', map.transform ?? NO_TRANSFORM, 6));
  heap.setWord(record + MapRecord.texture, sampleIn(pass, texture));
  heap.setWord(record + MapRecord.uvSlot, uvSlots[map.uvSet ?? 0]);
  return record;
}

function storeLobes(
  pass: Pass,
  maker: Maker,
  uniforms: MaterialUniforms,
  lobes: Lobes,
  hasPlane: boolean,
  uvSlots: number[],
): number {
  const { heap } = pass;
  const record = pass.reserveZeroed(LobesRecord.BYTES);
  const fieldOf = (name: string): number => record + LobesRecord[name as keyof typeof LobesRecord];
  for (const [name, value] of Object.entries(lobes.numbers)) heap.setFloat(fieldOf(name), value);
  for (const [name, color] of Object.entries(lobes.colors)) heap.setFloats(fieldOf(name), color);
  heap.setFloat(record + LobesRecord.thickness, lobes.numbers.thickness * meanScaleOf(uniforms.modelView));
  if (lobes.hasSheen) heap.setWord(record + LobesRecord.sheenAlbedo, storeSheenAlbedo(pass));
  for (const [name, map] of Object.entries(uniforms.lobeMaps ?? {})) {
    if (name === 'clearcoatNormalMap' && !hasPlane) continue;
    heap.setWord(fieldOf(name), storeMap(pass, TextureHandle.checkFlat(name, map.texture, maker), map, uvSlots));
  }
  return record;
}

function writeMaterial(
  pass: Pass,
  draw: number,
  { uniforms, maker }: { uniforms: MaterialUniforms; maker: Maker },
  mesh: Mesh,
): ShadingTraits {
  const { heap } = pass;
  const shading = chooseShading(mesh, uniforms);
  const record = pass.reserveZeroed(MaterialRecord.BYTES);
  heap.setWord(draw + Draw.material, record);
  mat4.multiply(modelToClip, uniforms.view.projection as mat4, uniforms.modelView as mat4);
  heap.setWord(draw + Draw.matrix, pass.storeDoubles(modelToClip));
  heap.setWord(record + MaterialRecord.modelView, pass.storeDoubles(uniforms.modelView));
  heap.setFlag(draw + Draw.mirrored, writeNormals(heap, draw, uniforms.modelView));
  heap.setWord(draw + Draw.deformation, storeDeformation(pass, mesh, uniforms));
  heap.setFloats(draw + Draw.color, checkVector('color', uniforms.color, 4));
  heap.setFlag(draw + Draw.ignoresVertexColors, uniforms.ignoresVertexColors ?? false);
  heap.setFlag(draw + Draw.discards, uniforms.alphaMode === 'mask');
  heap.setFloat(draw + Draw.alphaCutoff, uniforms.alphaMode === 'mask' ? (uniforms.alphaCutoff ?? 0.5) : 0);

  heap.setWord(
    record + MaterialRecord.view,
    pass.recordOf(uniforms.view) ?? pass.remember(uniforms.view, storeView(pass, uniforms.view)),
  );
  heap.setWord(record + MaterialRecord.shading, shading);
  heap.setFlag(record + MaterialRecord.keepsAlpha, uniforms.alphaMode === 'blend');
  if (uniforms.emissive)
    heap.setFloats(record + MaterialRecord.emissive, checkVector('emissive', uniforms.emissive, 3));
  heap.setFloat(record + MaterialRecord.metallic, uniforms.metallic ?? 0);
  heap.setFloat(record + MaterialRecord.roughness, uniforms.roughness ?? 1);
  heap.setFloat(record + MaterialRecord.normalScale, uniforms.normalScale ?? 1);
  heap.setFloat(record + MaterialRecord.occlusionStrength, uniforms.occlusionStrength ?? 1);
  heap.setFloat(record + MaterialRecord.transmission, uniforms.transmission ?? 0);

  // Only a triangle has a plane to bend a normal in.
  const maps = MAPS.map((name) => (name === 'normalMap' && mesh.corners !== 3 ? undefined : uniforms[name]));
  const { lobes, lobeMaps } = uniforms;
  const uvSlots = assignSlots(
    heap,
    draw,
    mesh,
    uniforms,
    shading,
    lobeMaps ? [...maps, ...Object.values(lobeMaps)] : maps,
  );
  if (lobes && shading === Shading.Physical)
    heap.setWord(record + MaterialRecord.lobes, storeLobes(pass, maker, uniforms, lobes, mesh.corners === 3, uvSlots));
  maps.forEach((map, index) => {
    if (!map) return;
    const name = MAPS[index];
    const isShared = name === 'occlusionMap' && isSameMap(uniforms.metallicRoughnessMap, map);
    const stored = isShared
      ? heap.word(record + MaterialRecord.metallicRoughnessMap)
      : storeMap(pass, TextureHandle.checkFlat(name, map.texture, maker), map, uvSlots);
    heap.setWord(record + MaterialRecord[name], stored);
  });
  return { isPointwise: !maps.some(Boolean) && !lobes && !uniforms.view.shadows };
}

export function drawWithMaterial(
  raster: Rasterizer,
  mesh: MeshHandle,
  uniforms: MaterialUniforms,
  state: FixedFunctionState,
): void {
  const maker = WasmRasterizer.check(raster);
  maker.drawShaded(mesh, state, writeMaterial, { uniforms, maker });
}
