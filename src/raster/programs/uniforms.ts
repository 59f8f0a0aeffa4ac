// Checks a draw's uniforms against their declared types, and lays them out as the program reads them.
import { checkObject, describe, isArrayLike } from '../../common/check.js';
import type { Shading, TextureView } from '../../device/index.js';
import type { Maker } from '../handle.js';
import { TextureHandle } from '../texture.js';
import type { DrawOptions } from '../types.js';
import type { ProgramModule, ProgramUniform } from '../../shader/program-module.js';
import {
  type ArrayType,
  type NumericType,
  type ScalarKind,
  type SamplerType,
  type Type,
  componentCount,
  typeName,
} from '../../shader/glsl/types.js';

type Values = Readonly<Record<string, unknown>>;

const INTEGER_RANGES = { int: [-(2 ** 31), 2 ** 31 - 1], uint: [0, 2 ** 32 - 1] };

/** Only the object's own keys: a uniform may well be called `constructor` or `valueOf`. */
const lookUp = (values: unknown, name: string): unknown =>
  typeof values === 'object' && values !== null && !(name in Object.prototype && !Object.hasOwn(values, name))
    ? (values as Values)[name]
    : undefined;

/** Serves every draw, since the device copies it at once. */
let area = new Int32Array(0);
let areaAsFloats = new Float32Array(0);

class UniformWriter {
  readonly uniforms: Int32Array;
  readonly floats: Float32Array;
  readonly textures: TextureView[] = [];
  readonly textureOffsets: number[] = [];
  /** Whether a sampler must be given. */
  private isUsed = false;

  constructor(
    bytes: number,
    private readonly maker: Maker,
    private readonly all: Values,
  ) {
    if (area.length < bytes / 4) areaAsFloats = new Float32Array((area = new Int32Array(bytes / 4)).buffer);
    this.uniforms = area.subarray(0, bytes / 4).fill(0);
    this.floats = areaAsFloats;
  }

  writeUniform({ name, type, block, isUsed }: ProgramUniform, offset: number): void {
    this.isUsed = isUsed;
    let value = lookUp(this.all, name);
    if (block)
      value ??= block.isMember
        ? (lookUp(lookUp(this.all, block.name), name) ?? lookUp(this.all, `${block.name}.${name}`))
        : lookUp(this.all, block.name);
    this.write(name, type, offset, value, block && !block.isMember ? block.name : undefined);
  }

  /** A part that its whole leaves out may still be given under its own path, as in WebGL, or under its block's name. */
  private write(path: string, type: Type, offset: number, given: unknown, blockPath?: string): void {
    const value = given ?? lookUp(this.all, path) ?? (blockPath && lookUp(this.all, blockPath));
    if (type.kind === 'numeric') {
      if (value !== undefined) this.writeNumbers(path, type, offset, value);
    } else if (type.kind === 'sampler') {
      this.writeSampler(path, type, offset, value);
    } else if (type.kind === 'struct') {
      if (value !== undefined) checkObject(`uniforms.${path}`, value);
      for (const field of type.fields) {
        this.write(
          `${path}.${field.name}`,
          field.type,
          offset,
          lookUp(value, field.name),
          blockPath && `${blockPath}.${field.name}`,
        );
        offset += componentCount(field.type) * 4;
      }
    } else if (type.kind === 'array') {
      this.writeArray(path, type, offset, value, blockPath);
    }
  }

  /** As in WebGL, it may be given in part, and a flat list for one element runs on into the next ones. */
  private writeArray(path: string, type: ArrayType, offset: number, value: unknown, blockPath?: string): void {
    const { element, length } = type;
    const size = componentCount(element);
    const isFlat = (list: unknown): list is ArrayLike<number> =>
      element.kind === 'numeric' && isArrayLike(list) && typeof list[0] !== 'object';
    if (value !== undefined && !isFlat(value) && !(isArrayLike(value) && value.length <= length))
      throw mismatch(path, type, `up to ${length} elements`, value);
    const elements = isFlat(value) ? undefined : (value as ArrayLike<unknown> | undefined);

    for (let i = 0; i < length; i++) {
      const own = elements?.[i] ?? lookUp(this.all, `${path}[${i}]`);
      const list = i === 0 && isFlat(value) && value.length > 0 ? value : elements?.[i] === undefined && own;
      const at = offset + i * size * 4;
      if (element.kind !== 'numeric' || !isFlat(list)) {
        this.write(`${path}[${i}]`, element, at, own, blockPath && `${blockPath}[${i}]`);
        continue;
      }
      const count = list.length / size;
      if (!Number.isInteger(count) || count > length - i)
        throw mismatch(
          path,
          type,
          `up to ${(length - i) * size} values${size > 1 ? `, ${size} for each element` : ''}`,
          list,
        );
      for (let k = 0; k < list.length; k++) this.writeScalar(path, element.scalar, at + k * 4, list[k]);
      i += Math.max(0, count - 1);
    }
  }

  private writeNumbers(path: string, type: NumericType, offset: number, value: unknown): void {
    const { scalar } = type;
    const count = componentCount(type);
    if (count === 1 && !isArrayLike(value)) return this.writeScalar(path, scalar, offset, value);
    if (!isArrayLike(value) || value.length !== count)
      throw mismatch(path, type, `${count} value${count > 1 ? 's' : ''}`, value);
    if (scalar === 'float' && (value instanceof Float32Array || value instanceof Float64Array))
      this.floats.set(value, offset / 4);
    else for (let i = 0; i < count; i++) this.writeScalar(path, scalar, offset + i * 4, value[i]);
  }

  private writeScalar(path: string, scalar: ScalarKind, offset: number, value: unknown): void {
    const word = offset / 4;
    if (scalar === 'float' && typeof value === 'number') return void (this.floats[word] = value);
    if (scalar === 'bool' && (typeof value === 'boolean' || typeof value === 'number'))
      return void (this.uniforms[word] = value ? -1 : 0);
    if ((scalar === 'int' || scalar === 'uint') && typeof value === 'number' && Number.isInteger(value)) {
      const [least, greatest] = INTEGER_RANGES[scalar];
      if (value >= least && value <= greatest) return void (this.uniforms[word] = value);
    }
    throw new TypeError(`uniforms.${path} holds ${scalar} values, and ${describe(value)} is not one`);
  }

  private writeSampler(path: string, type: SamplerType, offset: number, value: unknown): void {
    if (value === undefined && !this.isUsed) return;
    const name = `uniforms.${path}`;
    if (value === undefined) throw new TypeError(`${name} is a ${type.name}, and needs a texture`);
    const texture = TextureHandle.check(name, value, this.maker);
    if ((texture.type === 'cube') !== (type.name === 'samplerCube'))
      throw new TypeError(`${name} is a ${type.name}, but the texture's type is '${texture.type}'`);
    this.textures.push(texture.view);
    this.textureOffsets.push(offset);
  }
}

function mismatch(path: string, type: Type, wanted: string, value: unknown): Error {
  return new TypeError(`uniforms.${path} is a ${typeName(type)} and needs ${wanted}, not ${describe(value)}`);
}

/** As in WebGL, a uniform that is not given is zero, and a name that the program lacks is ignored. */
export function readUniforms(module: ProgramModule, options: DrawOptions, maker: Maker): Omit<Shading, 'program'> {
  const writer = new UniformWriter(module.uniformBytes, maker, checkObject('uniforms', options.uniforms ?? {}));
  for (const uniform of module.uniforms) {
    if (uniform.name !== 'gl_DepthRange') {
      writer.writeUniform(uniform, uniform.offset);
      continue;
    }
    const [near = 0, far = 1] = Array.from(options.depthRange ?? []);
    writer.floats.set([near, far, far - near], uniform.offset / 4);
  }
  return writer;
}
