// The images of MTL materials, with their options applied.
import type { MaterialMap, TextureData } from 'rastrum';
import { memoize, remembered } from '../../common/memoize.js';
import { checkLimit } from '../budget.js';
import type { Geometry } from '../mesh/geometry.js';
import { loadTexture } from '../mesh/named-files.js';
import type { ReadContext } from '../types.js';
import { ALPHA, LUMINANCE, layOut, merge } from './opacity.js';
import type { MtlMap } from './parse-mtl.js';
import { alphaKindOf, holdsNormals, recolor } from './texels.js';

type Texels = TextureData['data'];

/** By their letters after `-imfchan`. */
const CHANNELS = new Map(Object.entries({ r: 0, g: 1, b: 2, m: ALPHA, l: LUMINANCE }));
const GREEN = 1;

const channelOf = ({ options }: MtlMap): number | undefined => CHANNELS.get(options.get('imfchan')?.[0] ?? '');

/** `-mm`'s base and gain. */
export function rangeOf({ options }: MtlMap): number[] {
  const [base = 0, gain = 1] = options.get('mm')?.map(Number) ?? [];
  return Number.isFinite(base + gain) ? [base, gain] : [0, 1];
}

const keepsValues = ([base, gain]: number[]): boolean => base === 0 && gain === 1;

function transformOf({ options }: MtlMap): number[] | undefined {
  const [scaleU = 1, scaleV = 1] = options.get('s')?.map(Number) ?? [];
  const [offsetU = 0, offsetV = 0] = options.get('o')?.map(Number) ?? [];
  if (!options.has('s') && !options.has('o')) return undefined;
  // The file's v runs the other way.
  const transform = [scaleU, 0, 0, scaleV, offsetU, 1 - scaleV - offsetV];
  return transform.every(Number.isFinite) ? transform : undefined;
}

/** Decodes, examines and changes each image once, however many materials use it. */
export class Maps {
  readonly alphaKindOf = memoize((data: Texels) => this.context.budget.run(alphaKindOf(data)));
  readonly holdsNormals = memoize((data: Texels) => this.context.budget.run(holdsNormals(data)));
  private readonly decode = memoize((paths: string) => loadTexture(paths.split('\n'), this.context));
  private readonly clamp = memoize((texture: TextureData): TextureData => ({
    ...texture,
    wrapS: 'clamp',
    wrapT: 'clamp',
  }));
  private readonly ids = new Map<TextureData | undefined, number>();
  private readonly copies = new Map<string, Promise<TextureData>>();
  private readonly merged = new Map<string, Promise<MaterialMap>>();
  private madeBytes = 0;

  constructor(private readonly context: ReadContext) {}

  /** With the map's offset and scale, but without its `-mm` or `-imfchan`. */
  async load(map: MtlMap | undefined): Promise<MaterialMap | undefined> {
    const texture = map && (await this.decode(map.paths.join('\n')));
    if (!texture) return undefined;
    return {
      texture: map.options.get('clamp')?.[0] === 'on' ? this.clamp(texture) : texture,
      transform: transformOf(map),
    };
  }

  async loadColors(map: MtlMap | undefined): Promise<MaterialMap | undefined> {
    const loaded = await this.load(map);
    if (!map || !loaded) return undefined;
    // "m" and "l" are the defaults, which some programs write on every map.
    const [range, chosen = ALPHA] = [rangeOf(map), channelOf(map)];
    const channel = chosen < ALPHA ? chosen : undefined;
    if (channel === undefined && keepsValues(range)) return loaded;
    const { texture } = loaded;
    const copy = remembered(this.copies, [this.idOf(texture), range, channel].join(), async () => {
      const data = this.createTexels(texture.data.length);
      await this.context.budget.run(recolor(texture.data, range, channel, data));
      return { ...texture, data };
    });
    return { ...loaded, texture: await copy };
  }

  /** The colour map, or white, with the opacity map's alpha or else its grey as alpha. Undefined without that map. */
  async withOpacity(
    color: MaterialMap | undefined,
    map: MtlMap | undefined,
    geometries: Geometry[],
  ): Promise<MaterialMap | undefined> {
    const { budget } = this.context;
    const loaded = await this.load(map);
    if (!map || !loaded) return undefined;
    const [range, chosen = ALPHA] = [rangeOf(map), channelOf(map)];
    const kind = chosen === ALPHA && (await this.alphaKindOf(loaded.texture.data));
    const channel = kind === 'opaque' ? GREEN : chosen;
    const axes = await budget.run(layOut(color, loaded, geometries));
    if (color?.texture === loaded.texture && channel === ALPHA && keepsValues(range) && !axes[0].uvs) return color;

    if (axes.some(({ isBlurred }) => isBlurred))
      this.context.warn('"map_Kd" and "map_d" repeat differently, and lose detail by being merged');
    const placed = [color, loaded].map((it) => [this.idOf(it?.texture), it?.transform]);
    return remembered(this.merged, JSON.stringify([placed, channel, range, axes]), () => {
      const data = this.createTexels(axes[0].size * axes[1].size * 4);
      return budget.run(merge(color, { ...loaded, channel, range }, axes, data));
    });
  }

  private idOf(texture: TextureData | undefined): number {
    return remembered(this.ids, texture, () => this.ids.size);
  }

  private createTexels(bytes: number): Uint8Array {
    checkLimit('bytes of combined maps', (this.madeBytes += bytes));
    this.context.budget.take(bytes, 'a map');
    return new Uint8Array(bytes);
  }
}
