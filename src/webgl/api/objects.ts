// The handles that programs hold, and the objects behind them.
import type { Context } from '../context/context.js';
import { type Calls, type Converter, call } from './call.js';
import { invalidOperation, invalidValue } from './errors.js';
import { wrongType } from './idl.js';

/** What the handle that is being made will stand for. */
let pending: object | undefined;
let behind: (value: object) => object | undefined;

/** Shows nothing of what it stands for, and only `createHandle` can make one. */
export class Handle {
  readonly #inner: object;

  static {
    behind = (value) => (#inner in value ? value.#inner : undefined);
  }

  constructor() {
    if (!pending) throw new TypeError('Illegal constructor');
    this.#inner = pending;
    pending = undefined;
  }
}

export function createHandle<Made extends Handle>(Class: new () => Made, inner: object): Made {
  pending = inner;
  return new Class();
}

/** What a handle stands for; undefined for anything else. */
export const innerOf = (value: unknown): object | undefined =>
  typeof value === 'object' && value !== null ? behind(value) : undefined;

/** Converts a handle to what it stands for: `const buffer = objectOf<BufferObject>(WebGLBuffer)`. */
export function objectOf<Inner extends object>(Class: new () => Handle): Converter<Inner> {
  return (value) => ((value instanceof Class && behind(value)) || wrongType(Class.name)) as Inner;
}

export class WebGLObject extends Handle {
  #label = '';

  get label(): string {
    return this.#label;
  }

  set label(value: string) {
    this.#label = `${value}`;
  }
}

export class WebGLBuffer extends WebGLObject {}
export class WebGLFramebuffer extends WebGLObject {}
export class WebGLProgram extends WebGLObject {}
export class WebGLQuery extends WebGLObject {}
export class WebGLRenderbuffer extends WebGLObject {}
export class WebGLSampler extends WebGLObject {}
export class WebGLShader extends WebGLObject {}
export class WebGLSync extends WebGLObject {}
export class WebGLTexture extends WebGLObject {}
export class WebGLTransformFeedback extends WebGLObject {}
export class WebGLVertexArrayObject extends WebGLObject {}
export class WebGLVertexArrayObjectOES extends WebGLObject {}
export class WebGLUniformLocation extends Handle {}

export function illegalInvocation(): never {
  throw new TypeError('Illegal invocation');
}

const fieldsOf = (handle: unknown): object => innerOf(handle) ?? illegalInvocation();

/** Made by `createHandle(WebGLActiveInfo, { name, size, type })`. */
export class WebGLActiveInfo extends Handle {
  get size(): number {
    return (fieldsOf(this) as WebGLActiveInfo).size;
  }

  get type(): number {
    return (fieldsOf(this) as WebGLActiveInfo).type;
  }

  get name(): string {
    return (fieldsOf(this) as WebGLActiveInfo).name;
  }
}

/** Made by `createHandle(WebGLShaderPrecisionFormat, { rangeMin, rangeMax, precision })`. */
export class WebGLShaderPrecisionFormat extends Handle {
  get rangeMin(): number {
    return (fieldsOf(this) as WebGLShaderPrecisionFormat).rangeMin;
  }

  get rangeMax(): number {
    return (fieldsOf(this) as WebGLShaderPrecisionFormat).rangeMax;
  }

  get precision(): number {
    return (fieldsOf(this) as WebGLShaderPrecisionFormat).precision;
  }
}

/** Gives a class the name, the tag and the enumerable members of an IDL interface, which minifying then keeps. */
export function declareInterface(name: string, Class: { prototype: object }): void {
  Object.defineProperty(Class, 'name', { value: name });
  // Handle is no interface, so it must not show.
  if (Object.getPrototypeOf(Class) === Handle) Object.setPrototypeOf(Class.prototype, Object.prototype);
  for (const member of Object.getOwnPropertyNames(Class.prototype)) {
    if (member !== 'constructor') Object.defineProperty(Class.prototype, member, { enumerable: true });
  }
  Object.defineProperty(Class.prototype, Symbol.toStringTag, { value: name, configurable: true });
}

/** By the names that they have on a browser's global object. */
export const HANDLE_CLASSES = {
  WebGLActiveInfo,
  WebGLBuffer,
  WebGLFramebuffer,
  WebGLObject,
  WebGLProgram,
  WebGLQuery,
  WebGLRenderbuffer,
  WebGLSampler,
  WebGLShader,
  WebGLShaderPrecisionFormat,
  WebGLSync,
  WebGLTexture,
  WebGLTransformFeedback,
  WebGLUniformLocation,
  WebGLVertexArrayObject,
};

for (const [name, Class] of Object.entries({ ...HANDLE_CLASSES, WebGLVertexArrayObjectOES })) {
  declareInterface(name, Class);
}

/** What is behind a WebGLObject. A deleted one lives on until the last container or binding lets go of it. */
export abstract class GlObject {
  readonly handle: WebGLObject;
  /** The context's `epoch` when it was made: no other context has that, nor this one once it is lost or restored. */
  readonly epoch: number;
  isDeleted = false;
  private references = 0;

  constructor(
    readonly context: Context,
    Class: new () => WebGLObject,
  ) {
    this.epoch = context.epoch;
    this.handle = createHandle(Class, this);
  }

  /** Whether it is deleted, and nothing holds it any more. */
  get isFreed(): boolean {
    return this.isDeleted && this.references === 0;
  }

  retain(): void {
    this.references++;
  }

  release(): void {
    if (--this.references === 0 && this.isDeleted) this.free();
  }

  delete(): void {
    if (this.isDeleted) return;
    this.isDeleted = true;
    if (this.references === 0) this.free();
  }

  /** Gives back its storage, and releases what it holds. Called once. */
  protected free(): void {}
}

/** Moves a counted reference: `slot.buffer = exchange(slot.buffer, buffer)`. */
export function exchange<Held extends GlObject | null | undefined>(old: GlObject | null | undefined, next: Held): Held {
  next?.retain();
  old?.release();
  return next;
}

export const handleOf = (object: GlObject | null | undefined): WebGLObject | null => object?.handle ?? null;

/** Whether it is this context's and not deleted: what `isBuffer` and the like start from. */
export const isLive = <Given extends GlObject>(context: Context, object: Given | null): object is Given =>
  object !== null && object.epoch === context.epoch && !object.isDeleted;

function checkOwned(context: Context, object: { readonly epoch: number }): void {
  if (object.epoch !== context.epoch) invalidOperation('the object does not belong to this context');
}

/** For what is about to be bound, attached or used. Null passes. */
export function checkLive(context: Context, object: GlObject | null): void {
  if (object === null) return;
  checkOwned(context, object);
  if (object.isDeleted) invalidOperation('the object has been deleted');
}

/** For shaders and programs, which may be used while their deletion waits. */
export function checkNotFreed<Given extends GlObject>(context: Context, object: Given): Given {
  checkOwned(context, object);
  return object.isFreed ? invalidValue('the object has been deleted') : object;
}

/** Whether `deleteBuffer` or the like has anything to do. Another context's object is an error. */
export function needsDeleting<Given extends GlObject>(context: Context, object: Given | null): object is Given {
  if (object === null) return false;
  checkOwned(context, object);
  return !object.isDeleted;
}

interface ObjectKind<Given> {
  create: (context: Context) => Given;
  /** Takes an object that is about to be deleted out of the context's state. */
  unbind: (context: Context, object: Given) => void;
  /** Most objects count as existing only once they have been bound. */
  exists: (object: Given) => boolean;
}

/** The three calls `createName`, `deleteName` and `isName`. */
export function objectCalls<Given extends GlObject>(
  name: string,
  Type: Converter<Given | null>,
  { create, unbind, exists }: ObjectKind<Given>,
): Calls {
  const make = (context: Context): WebGLObject => create(context).handle;
  return {
    [`create${name}`]: call([], make, make),
    [`delete${name}`]: call([Type], (context, object) => {
      if (!needsDeleting(context, object)) return;
      unbind(context, object);
      object.delete();
    }),
    [`is${name}`]: call([Type], (context, object) => isLive(context, object) && exists(object), false),
  };
}
