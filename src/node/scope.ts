// Puts things on a global object.

/** Under Jest it is of another realm than this code, and so are its arrays and promises. */
export type Scope = typeof globalThis;

export type Provide = (owner: object, name: PropertyKey, value: unknown) => void;

export const define: Provide = (owner, name, value) =>
  void Object.defineProperty(owner, name, { value, writable: true, configurable: true });

/** Leaves alone what is there. */
export const supply: Provide = (owner, name, value) => {
  if (!(name in owner)) define(owner, name, value);
};

/** `make` runs on first use. */
export function defineLazily(owner: object, name: string, make: () => unknown): void {
  Object.defineProperty(owner, name, {
    configurable: true,
    get() {
      define(owner, name, undefined);
      const value = make();
      define(owner, name, value);
      return value;
    },
    set: (value) => define(owner, name, value),
  });
}

export function defineGetter<Self extends object>(owner: Self, name: string, get: (self: Self) => unknown): void {
  Object.defineProperty(owner, name, {
    configurable: true,
    get(this: Self) {
      return get(this);
    },
  });
}
