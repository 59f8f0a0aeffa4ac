import { MAX_INPUTS } from '../../device/index.js';
import { invalidValue } from '../api/errors.js';
import { exchange, GlObject, WebGLVertexArrayObject, WebGLVertexArrayObjectOES } from '../api/objects.js';
import type { Context } from '../context/context.js';
import type { NumberKind } from '../formats/format.js';
import { Attribute } from './attribute.js';
import type { BufferObject } from './buffer-object.js';
import { InputLayout } from './input-layout.js';

export class VertexArray extends GlObject {
  readonly attributes = Array.from({ length: MAX_INPUTS }, () => new Attribute());
  indices: BufferObject | null = null;
  wasBound = false;
  readonly inputLayout = new InputLayout();

  constructor(context: Context) {
    super(context, context.version === 1 ? WebGLVertexArrayObjectOES : WebGLVertexArrayObject);
  }

  reads(buffer: BufferObject): boolean {
    return this.attributes.some(({ source }) => source === buffer);
  }

  detach(buffer: BufferObject): void {
    if (this.indices === buffer) this.indices = exchange(buffer, null);
    for (const attribute of this.attributes) if (attribute.source === buffer) attribute.source = exchange(buffer, null);
  }

  protected override free(): void {
    this.indices = exchange(this.indices, null);
    for (const attribute of this.attributes) attribute.source = exchange(attribute.source, null);
  }
}

function checkLocation(location: number): void {
  if (location >= MAX_INPUTS) invalidValue(`an attribute's index must be less than ${MAX_INPUTS}`);
}

export class VertexState {
  readonly defaultArray: VertexArray;
  /** The one that is bound. */
  array: VertexArray;
  /** What each location gives while its array is disabled. */
  readonly constants: Attribute[];
  /** Goes up whenever an input layout may have gone stale. */
  revision = 0;
  private readonly ints = new Int32Array(MAX_INPUTS * 4);
  private readonly floats = new Float32Array(this.ints.buffer);

  constructor(context: Context) {
    this.array = this.defaultArray = new VertexArray(context);
    this.constants = this.array.attributes.map((_, at) => new Attribute(this.ints.subarray(at * 4, at * 4 + 4)));
    for (let location = 0; location < MAX_INPUTS; location++) this.setConstant(location, 'float', 0, 0, 0, 1);
  }

  noteChange(): void {
    this.revision++;
  }

  attribute(location: number): Attribute {
    checkLocation(location);
    return this.array.attributes[location];
  }

  /** For a caller that is about to change it. */
  edit(location: number): Attribute {
    this.noteChange();
    return this.attribute(location);
  }

  setConstant(location: number, kind: NumberKind, x: number, y: number, z: number, w: number): void {
    checkLocation(location);
    const words = kind === 'float' ? this.floats : this.ints;
    const at = location * 4;
    words[at] = x;
    words[at + 1] = y;
    words[at + 2] = z;
    words[at + 3] = w;
    const constant = this.constants[location];
    if (constant.kind === kind) return;
    constant.kind = kind;
    this.noteChange();
  }

  readConstant(location: number): Float32Array | Int32Array | Uint32Array {
    const { kind, constant } = this.constants[location];
    const { buffer } = constant.slice();
    if (kind === 'float') return new Float32Array(buffer);
    return kind === 'int' ? new Int32Array(buffer) : new Uint32Array(buffer);
  }
}
