// Mipmap levels, each with a border of one texel filled by the wrap mode, so that filtering never wraps an index.
import { DEFAULT_SAMPLER, type JobTexture, type MagFilter, type Wrap } from '../job.js';

export interface Level {
  readonly width: number;
  readonly height: number;
  /** Rows of `width + 2`. */
  readonly texels: Int32Array;
}

export const REPEAT = 0,
  CLAMP = 1,
  MIRROR = 2;
const WRAPS: Record<Wrap, number> = { repeat: REPEAT, clamp: CLAMP, mirror: MIRROR };

export interface Texture {
  readonly levels: readonly Level[];
  readonly wrapS: number;
  readonly wrapT: number;
  readonly magnifiesLinearly: boolean;
  readonly minifiesLinearly: boolean;
  readonly mixesLevels: boolean;
}

type Image = Pick<JobTexture, 'width' | 'height' | 'data'>;

/** Filters bilinearly at each new texel's centre, which for even sizes is the mean of four. */
function halve(source: Image): Image {
  const width = Math.max(1, source.width >> 1);
  const height = Math.max(1, source.height >> 1);
  const data = new Uint8Array(width * height * 4);
  const from = source.data;
  const down = source.height > 1 ? source.width * 4 : 0;
  const right = source.width > 1 ? 4 : 0;
  for (let y = 0, written = 0; y < height; y++) {
    const v = ((y + 0.5) * source.height) / height - 0.5;
    for (let x = 0; x < width; x++) {
      const u = ((x + 0.5) * source.width) / width - 0.5;
      const corner = ((v | 0) * source.width + (u | 0)) * 4;
      const shareU = u - (u | 0),
        shareV = v - (v | 0);
      for (let at = corner; at < corner + 4; at++) {
        const near = from[at] + (from[at + right] - from[at]) * shareU;
        const far = from[at + down] + (from[at + down + right] - from[at + down]) * shareU;
        data[written++] = near + (far - near) * shareV + 0.5;
      }
    }
  }
  return { width, height, data };
}

function addBorder({ width, height, data }: Image, wrapS: number, wrapT: number): Level {
  const stride = width + 2;
  const texels = new Int32Array(stride * (height + 2));
  const bytes = new Uint8Array(texels.buffer);
  for (let y = 0; y < height; y++) {
    const first = (y + 1) * stride + 1;
    const last = first + width - 1;
    bytes.set(data.subarray(y * width * 4, (y + 1) * width * 4), first * 4);
    texels[first - 1] = texels[wrapS === REPEAT ? last : first];
    texels[last + 1] = texels[wrapS === REPEAT ? first : last];
  }
  const copyRow = (to: number, from: number) => texels.copyWithin(to * stride, from * stride, (from + 1) * stride);
  copyRow(0, wrapT === REPEAT ? height : 1);
  copyRow(height + 1, wrapT === REPEAT ? 1 : height);
  return { width, height, texels };
}

export function uploadTexture(source: JobTexture): Texture {
  const filters = (source.minFilter ?? DEFAULT_SAMPLER.minFilter).split('-mipmap-');
  const [withinLevel, betweenLevels] = filters as [MagFilter, MagFilter?];
  const wrapS = WRAPS[source.wrapS ?? DEFAULT_SAMPLER.wrapS];
  const wrapT = WRAPS[source.wrapT ?? DEFAULT_SAMPLER.wrapT];
  const levels = [addBorder(source, wrapS, wrapT)];
  for (let image: Image = source; betweenLevels && image.width * image.height > 1;) {
    image = halve(image);
    levels.push(addBorder(image, wrapS, wrapT));
  }
  return {
    levels,
    wrapS,
    wrapT,
    magnifiesLinearly: (source.magFilter ?? DEFAULT_SAMPLER.magFilter) === 'linear',
    minifiesLinearly: withinLevel === 'linear',
    mixesLevels: betweenLevels === 'linear',
  };
}
