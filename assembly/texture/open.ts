// Works out, once for each texture and sampler, all that its look-ups would otherwise have to ask.
import { biasOf, limitOf } from '../compare';
import { Filter, Level, LookUp, Reading, SampleKind, Texture, TextureType, Wrap } from '../layout';
import { ROUNDER, Vec4, recordAt } from '../simd';
import { cornerOf, insetOf } from './address';
import { sampleFloatCubes } from './float-cube';
import { sampleAnyhow } from './general';
import { sampleKind } from './look-up';
import { sampleMipmaps } from './mipmaps';
import { readerOf } from './read';
import { sampleBytes } from './sample';
import { sampleByteVolume, sampleRedVolume } from './volume';

/** The host has written the texture's levels and its sampler. */
export function openTexture(texture: Texture): void {
  const isCube = texture.type == TextureType.Cube;
  if (isCube) texture.wrapS = texture.wrapT = Wrap.Seamless;
  const isLinear = texture.minFilter == Filter.Linear && texture.magFilter == Filter.Linear;
  if (!isLinear || isCube || texture.type == TextureType.Volume) texture.anisotropy = 1;
  texture.needsDetail = texture.lastLevel > 0 || texture.minFilter != texture.magFilter || texture.anisotropy > 1;
  for (let number = 0; number < texture.levelCount * (isCube ? 6 : 1); number++)
    openLevel(texture, recordAt<Level>(texture.levels, number));
  memory.copy(changetype<usize>(texture), texture.levels, offsetof<Level>());
  chooseRoutines(texture, isLinear);
}

function openLevel(texture: Texture, level: Level): void {
  const wrapS = texture.wrapS,
    wrapT = texture.wrapT;
  level.spanX = level.width * 256;
  level.spanY = level.height * 256;
  level.lowX = ROUNDER + insetOf(wrapS);
  level.lowY = ROUNDER + insetOf(wrapT);
  level.highX = ROUNDER + level.spanX + 256 - insetOf(wrapS);
  level.highY = ROUNDER + level.spanY + 256 - insetOf(wrapT);
  level.corner = cornerOf(level);
  level.folds = max(wrapS, wrapT) < Wrap.Repeat ? 0 : <u16>(wrapS | (wrapT << 8));
  level.isLayered = texture.type != TextureType.Flat;
  level.compareBias = biasOf(texture.compare);
  level.compareLimit = limitOf(texture.compare);
  // No depth is below zero, so all references that are may as well be one step below it.
  level.leastReference = f32x4.extract_lane(level.format.low, 0) < 0 ? -1 : 0;
  level.greatestReference = i32x4.extract_lane(level.format.high, 0);
}

function chooseRoutines(texture: Texture, isLinear: bool): void {
  const weighsBytes = isLinear && texture.reading == Reading.Bytes,
    isUnbounded = texture.minLod <= 0 && texture.maxLod >= <f32>texture.lastLevel;
  texture.magReader = readerOf(texture.reading, texture.magFilter);
  texture.minReader = readerOf(texture.reading, texture.minFilter);
  texture.magShadowReader = readerOf(Reading.Shadow, texture.magFilter);
  texture.minShadowReader = readerOf(Reading.Shadow, texture.minFilter);
  const routines = changetype<usize>(texture) + offsetof<Texture>('implicitRoutine');
  for (let index = 0; index < 2 * LookUp.Count; index++) store<u32>(routines + index * 4, sampleAnyhow.index);

  if (texture.type == TextureType.Volume && weighsBytes && !texture.needsDetail) {
    const isRed = i32x4.extract_lane(texture.format.kept, 0) == 255;
    texture.implicitRoutine = texture.detailedRoutine = isRed ? sampleRedVolume.index : sampleByteVolume.index;
  }
  const isFloatCube =
    texture.type == TextureType.Cube && texture.reading == Reading.Vector && popcnt(<i32>texture.width) == 1;
  if (isFloatCube && isLinear && isUnbounded && (texture.mipFilter == Filter.Linear || !texture.lastLevel))
    texture.detailedRoutine = sampleFloatCubeInDetail.index;
  texture.isBatched = false;
  if (texture.type != TextureType.Flat) return;
  texture.isBatched = texture.reading == Reading.Bytes && texture.anisotropy == 1 && isUnbounded && texture.maxLod > 0;
  if (!texture.needsDetail) {
    texture.implicitRoutine = texture.detailedRoutine = texture.magReader;
    texture.implicitShadowRoutine = texture.detailedShadowRoutine = texture.magShadowReader;
  } else if (texture.minFilter == texture.magFilter && isUnbounded) {
    texture.implicitRoutine = sampleMipmaps.index;
  }
  if (texture.isBatched) texture.implicitRoutine = sampleBytes.index;
}

function sampleFloatCubeInDetail(cube: Texture, first: Vec4, count: i32): void {
  if (sampleKind == SampleKind.Level) sampleFloatCubes(cube, first, count);
  else sampleAnyhow(cube, first, count);
}
