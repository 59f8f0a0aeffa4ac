// A program's uniforms and uniform blocks, as OpenGL lists them.
import { asNumeric } from '../builtins/definition.js';
import type { Stage } from '../error.js';
import type { SharedUniform } from '../link/uniforms.js';
import { type Field, type NumericType, type SamplerType } from '../types.js';
import { type Type, componentCount, elementOf, lengthOf } from '../types.js';

/** A value of a basic type, or an array of them. Structs are taken apart, and so are arrays of structs. */
export interface ActiveUniform {
  /** Its whole path, without the `[0]` of an array. */
  name: string;
  type: NumericType | SamplerType;
  isArray: boolean;
  length: number;
  /** In bytes: in its block's buffer, or else in the uniform area, where elements follow without gaps. */
  offset: number;
  /** These are −1 outside a block. An array of blocks has its members listed once, under its first. */
  blockIndex: number;
  arrayStride: number;
  matrixStride: number;
  isRowMajor: boolean;
}

export interface ActiveBlock {
  name: string;
  bytes: number;
  members: readonly ActiveUniform[];
  users: readonly Stage[];
  /** Where the uniform area has its components, packed, if any stage reads them. */
  areaOffset: number | undefined;
}

interface Visitor {
  leaf(name: string, type: Type): void;
  /** Before and after a struct. */
  boundary?(): void;
}

function walk(name: string, type: Type, visitor: Visitor): void {
  if (type.kind === 'struct') {
    visitor.boundary?.();
    for (const field of type.fields) walk(`${name}.${field.name}`, field.type, visitor);
    visitor.boundary?.();
  } else if (type.kind === 'array' && type.element.kind === 'struct') {
    for (let i = 0; i < type.length; i++) walk(`${name}[${i}]`, type.element, visitor);
  } else {
    visitor.leaf(name, type);
  }
}

function describe(name: string, whole: Type, offset: number): ActiveUniform {
  const element = elementOf(whole);
  const type = element.kind === 'sampler' ? element : asNumeric(element);
  const [isArray, length] = [whole.kind === 'array', lengthOf(whole)];
  return { name, type, isArray, length, offset, blockIndex: -1, arrayStride: -1, matrixStride: -1, isRowMajor: false };
}

// Blocks are laid out by the std140 rules, in bytes.
const VECTOR_BYTES = 16;

const alignedTo = (alignment: number, offset: number): number => Math.ceil(offset / alignment) * alignment;

function alignmentOf(type: Type): number {
  return type.kind === 'numeric' && type.columns === 1 && type.rows < 3 ? type.rows * 4 : VECTOR_BYTES;
}

/** A matrix is an array of its columns, or of its rows. */
function bytesOf({ rows, columns }: NumericType, isRowMajor: boolean): number {
  return columns === 1 ? rows * 4 : (isRowMajor ? rows : columns) * VECTOR_BYTES;
}

function layOutBlock(prefix: string, fields: readonly Field[], blockIndex: number) {
  const members: ActiveUniform[] = [];
  let end = 0;
  for (const { name, type: fieldType, rowMajor = false } of fields) {
    walk(prefix + name, fieldType, {
      boundary: () => (end = alignedTo(VECTOR_BYTES, end)),
      leaf(path, whole) {
        const type = asNumeric(elementOf(whole));
        const member = describe(path, whole, alignedTo(alignmentOf(whole), end));
        const bytes = bytesOf(type, rowMajor);
        const arrayStride = member.isArray ? alignedTo(VECTOR_BYTES, bytes) : 0;
        const matrixStride = type.columns > 1 ? VECTOR_BYTES : 0;
        members.push({ ...member, blockIndex, arrayStride, matrixStride, isRowMajor: rowMajor && type.columns > 1 });
        end = member.offset + (member.isArray ? member.length * arrayStride : bytes);
      },
    });
  }
  return { members, bytes: alignedTo(VECTOR_BYTES, end) };
}

/** As the layout is std140, a block and all of its members are active whether they are used or not. */
function blocksOf({ unit, users, offset }: SharedUniform, blockName: string, blockIndex: number): ActiveBlock[] {
  const [{ block, type }] = unit;
  const instance = elementOf(type);
  if (block?.isMember || instance.kind !== 'struct')
    return [{ name: blockName, ...layOutBlock('', unit, blockIndex), users, areaOffset: offset }];
  const layout = layOutBlock(`${blockName}.`, instance.fields, blockIndex);
  return Array.from({ length: lengthOf(type) }, (_, i) => ({
    name: type.kind === 'array' ? `${blockName}[${i}]` : blockName,
    ...layout,
    users,
    areaOffset: offset === undefined ? offset : offset + i * componentCount(instance) * 4,
  }));
}

export function reflectUniforms(declared: readonly SharedUniform[]): {
  uniforms: ActiveUniform[];
  blocks: ActiveBlock[];
} {
  const plain: ActiveUniform[] = [];
  const blocks: ActiveBlock[] = [];
  for (const shared of declared) {
    const [{ name, type, block }] = shared.unit;
    if (block) blocks.push(...blocksOf(shared, block.name, blocks.length));
    // gl_DrawID is kept with the uniforms, but to a shader it is an input.
    if (block || shared.offset === undefined || name === 'gl_DrawID') continue;
    let { offset } = shared;
    walk(name, type, {
      leaf(path, whole) {
        plain.push(describe(path, whole, offset));
        offset += componentCount(whole) * 4;
      },
    });
  }
  return { uniforms: [...plain, ...new Set(blocks.flatMap(({ members }) => members))], blocks };
}
