// Turns an equirectangular image into a cube, and blurs that for rough surfaces. A task is one row of one face.
import { GOLDEN_COSINE, GOLDEN_SINE, PI, arctangent, log2 } from '../approximate';
import { texelAt } from '../image/texel';
import { CubeFilling, Level, SampleKind, SampleRequest, Texture } from '../layout';
import { Vec4, add, dot3, madd, mul, recordAt, splat, sub } from '../simd';
import { frame, reserve } from '../workspace';
import { setDirection } from './cube';
import { sample } from './sample';

const LOOK_UPS_FOR_A_FACE: f32 = 524288;
/** Each look-up reads this many times its own area, so that a small sun leaves no pattern. */
const OVERLAP: f32 = 3;

const normal = changetype<Vec4>(reserve(offsetof<Vec4>()));
const tangent = changetype<Vec4>(reserve(offsetof<Vec4>()));
const bitangent = changetype<Vec4>(reserve(offsetof<Vec4>()));
const light = changetype<Vec4>(reserve(offsetof<SampleRequest>()));
const sum = changetype<Vec4>(reserve(offsetof<Vec4>()));

/** Of four texels, from column `x` on. */
@inline function texelCorners(x: i32): v128 {
  return add(splat(<f32>x), f32x4(0, 1, 2, 3));
}


@inline function faceLevel(cube: Texture, face: i32, number: i32): Level {
  return recordAt<Level>(cube.levels, face * cube.levelCount + number);
}

export function projectPanorama(row: i32): void {
  const job = changetype<CubeFilling>(frame.job);
  const size = job.cube.width,
    face = row / <i32>size,
    y = row % <i32>size;
  // Enough look-ups that a small, bright sun cannot fall between them.
  const taps = <i32>ceil(job.source.width / (3 * size)),
    step: f32 = 1 / <f32>taps;
  for (let x = 0; x < <i32>size; x += 4) {
    sum.set(splat(0), splat(0), splat(0), splat(0));
    for (let tap = 0; tap < taps * taps; tap++) {
      const right = splat((<f32>(tap % taps) + 0.5) * step),
        up = splat(<f32>y + (<f32>(tap / taps) + 0.5) * step);
      setDirection(face, add(texelCorners(x), right), up, size, normal);
      const horizontal = f32x4.sqrt(madd(normal.x, normal.x, mul(normal.z, normal.z)));
      light.x = madd(arctangent(normal.z, normal.x), splat(0.5 / PI), splat(0.5));
      light.y = madd(arctangent(normal.y, horizontal), splat(-1 / PI), splat(0.5));
      sample(job.source, light, 1, SampleKind.Level);
      sum.addScaled(light, splat(step * step));
    }
    storeSum(job, face, x, y);
  }
}


@inline function storeSum(job: CubeFilling, face: i32, x: i32, y: i32): void {
  const texels = changetype<Vec4>(texelAt(faceLevel(job.cube, face, job.level), x, y));
  texels.setTransposed(sum.x, sum.y, sum.z, splat(1));
}

/** The level of a blurred cube for a roughness. Smooth surfaces get more of the levels, since they show more. */
@inline export function levelOfRoughness(blurred: Texture, roughness: v128): v128 {
  return mul(mul(roughness, sub(splat(2), roughness)), splat(<f32>blurred.lastLevel));
}

export function blurPanorama(row: i32): void {
  const job = changetype<CubeFilling>(frame.job);
  const size = faceLevel(job.cube, 0, job.level).width,
    face = row / <i32>size,
    y = row % <i32>size;
  const roughness: f32 = 1 - sqrt<f32>(1 - <f32>job.level / <f32>job.cube.lastLevel);
  // Small levels can afford more directions, and their wide lobes need them.
  const count = job.level ? min(4096, <i32>(LOOK_UPS_FOR_A_FACE / (size * size))) : 1;
  for (let x = 0; x < <i32>size; x += 4) {
    setDirection(face, add(texelCorners(x), splat(0.5)), splat(<f32>y + 0.5), size, normal);
    normal.setNormalized(normal.x, normal.y, normal.z);
    gatherLobe(job.source, roughness * roughness, count, size);
    storeSum(job, face, x, y);
  }
}

/** The mean of the cube under GGX's lobe around `normal`, with the view along it. Each direction reads the area that it stands for. */
function gatherLobe(cube: Texture, alpha: f32, count: i32, size: f32): void {
  tangent.setNormalized(normal.z, splat(0), f32x4.neg(normal.x));
  bitangent.setCross(normal, tangent);
  const alphaSquared = alpha * alpha,
    texelArea: f32 = (4 * PI) / (6 * cube.width * cube.width),
    leastTexels: f32 = alpha ? 1 : (cube.width * cube.width) / (size * size);
  let turnX: f32 = 1,
    turnY: f32 = 0,
    total: f32 = 0;
  sum.set(splat(0), splat(0), splat(0), splat(0));
  for (let index = 0; index < count; index++) {
    const share = (<f32>index + 0.5) / <f32>count;
    const cosineSquared: f32 = (1 - share) / (1 + (alphaSquared - 1) * share),
      along: f32 = 2 * cosineSquared - 1;
    if (along <= 0) break;
    const aside = sqrt<f32>(max<f32>(0, 1 - along * along)),
      peak: f32 = 1 + (alphaSquared - 1) * cosineSquared;
    const area: f32 = alpha ? (4 * PI * peak * peak) / (<f32>count * alphaSquared) : 0;
    const a = splat(aside * turnX),
      b = splat(aside * turnY),
      c = splat(along);
    light.set(
      dot3(a, b, c, tangent.x, bitangent.x, normal.x),
      dot3(a, b, c, tangent.y, bitangent.y, normal.y),
      dot3(a, b, c, tangent.z, bitangent.z, normal.z),
      mul(log2(splat(max(leastTexels, (OVERLAP * area) / texelArea))), splat(0.5)),
    );
    sample(cube, light, 1, SampleKind.Level);
    sum.addScaled(light, c);
    total += along;
    const nextX = turnX * GOLDEN_COSINE - turnY * GOLDEN_SINE;
    turnY = turnX * GOLDEN_SINE + turnY * GOLDEN_COSINE;
    turnX = nextX;
  }
  sum.scale(splat(1 / total));
}
