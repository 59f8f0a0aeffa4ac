// Replaces parts of the DOM, each only if it is there, and keeps how it is declared.

/** A window or a worker's scope. Any of its classes may be missing. */
export type Scope = Partial<typeof globalThis>;

export type Method<Self> = (this: Self, ...args: unknown[]) => unknown;

/** `replacement` gets the receiver, the arguments, and a way to call the browser's own method. */
export function patchMethod<Self extends object>(
  owner: Self | undefined,
  name: string,
  replacement: (self: Self, args: unknown[], native: Method<Self>) => unknown,
): void {
  const native = owner && (Reflect.get(owner, name) as Method<Self> | undefined);
  if (typeof native !== 'function') return;
  const method: Method<Self> = function (...args) {
    return replacement(this, args, native);
  };
  Object.defineProperties(method, { name: { value: name }, length: { value: native.length } });
  Object.defineProperty(owner, name, { value: method, writable: true, configurable: true });
}

export function afterSetter<Self extends object>(owner: Self, name: string, react: (self: Self) => void): void {
  const native = Object.getOwnPropertyDescriptor(owner, name);
  if (!native?.set) return;
  Object.defineProperty(owner, name, {
    set(this: Self, value: unknown) {
      native.set!.call(this, value);
      react(this);
    },
  });
}

/** `make` runs the browser's own constructor. */
export function patchConstructor(
  scope: Scope,
  name: 'OffscreenCanvas' | 'VideoFrame',
  replacement: (args: unknown[], make: (args: unknown[]) => object) => object,
): void {
  const Native = scope[name];
  if (!Native) return;
  const Patched = new Proxy(Native, {
    construct: (target, args, newTarget) =>
      replacement(args, (given) => Reflect.construct(target, given, newTarget) as object),
  });
  Object.defineProperty(Native.prototype, 'constructor', { value: Patched });
  defineGlobal(scope, name, Patched);
}

export function defineGlobal(scope: Scope, name: string, value: unknown): void {
  Object.defineProperty(scope, name, { value, writable: true, configurable: true, enumerable: false });
}
