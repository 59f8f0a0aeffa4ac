import { MAX_INPUTS } from '../../device/index.js';
import { exchange, GlObject, WebGLVertexArrayObject, WebGLVertexArrayObjectOES } from '../api/objects.js';
import type { Context } from '../context/context.js';
import { Attribute } from './attribute.js';
import type { BufferObject } from './buffer-object.js';
import { InputPlan } from './input-plan.js';

export class VertexArray extends GlObject {
  readonly attributes = Array.from({ length: MAX_INPUTS }, () => new Attribute());
  indices: BufferObject | null = null;
  wasBound = false;
  readonly plan = new InputPlan();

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
