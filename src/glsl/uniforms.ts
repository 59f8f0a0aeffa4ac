// Checks a draw's uniforms against their declared types, and writes them where the program reads them.
import { checkObject, describe, isArrayLike } from '../check.js';
import type { Device } from '../device/device.js';
import type { DrawList } from '../device/passes/draw-list.js';
import { TextureResource } from '../raster/texture.js';
import type { DrawOptions } from '../raster/types.js';
import type { ProgramUniform } from './program-module.js';
import { type NumericType, type ScalarKind, type SamplerType, type Type, componentCount, typeName } from './types.js';

type Values = Readonly<Record<string, unknown>>;

const INTEGER_RANGES = { int: [-(2 ** 31), 2 ** 31 - 1], uint: [0, 2 ** 32 - 1] };

/** Only the object's own keys: a uniform may well be called `constructor` or `valueOf`. */
const lookUp = (values: unknown, name: string): unknown =>
  typeof values === 'object' && values !== null && !(name in Object.prototype && !Object.hasOwn(values, name))
    ? (values as Values)[name]
    : undefined;

class UniformWriter {
  /** Whether a sampler must be given. */
  private isUsed = false;

  constructor(
    private readonly device: Device,
    private readonly list: DrawList,
    private readonly all: Values,
  ) {}

  writeUniform({ name, type, block, isUsed }: ProgramUniform, address: number): void {
    this.isUsed = isUsed;
    let value = lookUp(this.all, name);
    if (block)
      value ??= block.isMember
        ? (lookUp(lookUp(this.all, block.name), name) ?? lookUp(this.all, `${block.name}.${name}`))
        : lookUp(this.all, block.name);
    this.write(name, type, address, value, block && !block.isMember ? block.name : undefined);
  }

  /** A part that its whole leaves out may still be given under its own path, as in WebGL, or under its block's name. */
  private write(path: string, type: Type, address: number, given: unknown, blockPath?: string): void {
    const value = given ?? lookUp(this.all, path) ?? (blockPath && lookUp(this.all, blockPath));
    if (type.kind === 'numeric') {
      if (value !== undefined) this.writeNumbers(path, type, type, address, value);
    } else if (type.kind === 'sampler') {
      this.writeSampler(path, type, address, value);
    } else if (type.kind === 'struct') {
      if (value !== undefined) checkObject(`uniforms.${path}`, value);
      for (const field of type.fields) {
        this.write(
          `${path}.${field.name}`,
          field.type,
          address,
          lookUp(value, field.name),
          blockPath && `${blockPath}.${field.name}`,
        );
        address += componentCount(field.type) * 4;
      }
    } else if (type.kind === 'array') {
      if (type.element.kind === 'numeric' && isArrayLike(value) && typeof value[0] !== 'object')
        return this.writeNumbers(path, type, type.element, address, value);
      if (value !== undefined && !(isArrayLike(value) && value.length === type.length))
        throw mismatch(path, type, `${type.length} elements`, value);
      const stride = componentCount(type.element) * 4;
      for (let i = 0; i < type.length; i++)
        this.write(`${path}[${i}]`, type.element, address + i * stride, value?.[i], blockPath && `${blockPath}[${i}]`);
    }
  }

  private writeNumbers(path: string, type: Type, { scalar }: NumericType, address: number, value: unknown): void {
    const count = componentCount(type);
    if (count === 1 && !isArrayLike(value)) return this.writeScalar(path, scalar, address, value);
    if (!isArrayLike(value) || value.length !== count)
      throw mismatch(path, type, `${count} value${count > 1 ? 's' : ''}`, value);
    for (let i = 0; i < count; i++) this.writeScalar(path, scalar, address + i * 4, value[i]);
  }

  private writeScalar(path: string, scalar: ScalarKind, address: number, value: unknown): void {
    const { heap } = this.device;
    if (scalar === 'float' && typeof value === 'number') return heap.setFloat(address, value);
    if (scalar === 'bool' && (typeof value === 'boolean' || typeof value === 'number'))
      return heap.setWord(address, value ? -1 : 0);
    if ((scalar === 'int' || scalar === 'uint') && typeof value === 'number' && Number.isInteger(value)) {
      const [least, greatest] = INTEGER_RANGES[scalar];
      if (value >= least && value <= greatest) return heap.setWord(address, value);
    }
    throw new TypeError(`uniforms.${path} holds ${scalar} values, and ${describe(value)} is not one`);
  }

  private writeSampler(path: string, type: SamplerType, address: number, value: unknown): void {
    if (value === undefined && !this.isUsed) return;
    const name = `uniforms.${path}`;
    if (value === undefined) throw new TypeError(`${name} is a ${type.name}, and needs a texture`);
    const texture = TextureResource.check(name, value, this.device);
    if ((texture.type === 'cube') !== (type.name === 'samplerCube'))
      throw new TypeError(`${name} is a ${type.name}, but the texture's type is '${texture.type}'`);
    this.device.heap.setWord(address, texture.usedBy(this.list));
  }
}

function mismatch(path: string, type: Type, wanted: string, value: unknown): Error {
  return new TypeError(`uniforms.${path} is a ${typeName(type)} and needs ${wanted}, not ${describe(value)}`);
}

/** As in WebGL, a uniform that is not given is zero, and a name that the program lacks is ignored. */
export function writeUniforms(
  device: Device,
  list: DrawList,
  declared: readonly ProgramUniform[],
  address: number,
  options: DrawOptions,
): void {
  const writer = new UniformWriter(device, list, checkObject('uniforms', options.uniforms ?? {}));
  for (const uniform of declared) {
    if (uniform.name !== 'gl_DepthRange') {
      writer.writeUniform(uniform, address + uniform.offset);
      continue;
    }
    const [near = 0, far = 1] = Array.from(options.depthRange ?? []);
    device.heap.setFloats(address + uniform.offset, [near, far, far - near]);
  }
}
