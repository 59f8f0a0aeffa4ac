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

/** The first use of any of these names runs `defineAll`, in which they are missing again. */
export function defineOnFirstUse(owner: object, names: readonly string[], defineAll: () => void): void {
  const waiting = new Set(names);
  for (const name of names) {
    Object.defineProperty(owner, name, {
      configurable: true,
      get() {
        for (const each of waiting)
          if (Object.getOwnPropertyDescriptor(owner, each)?.get) Reflect.deleteProperty(owner, each);
        const isFirst = waiting.size > 0;
        waiting.clear();
        if (isFirst) defineAll();
        return Reflect.get(owner, name) as unknown;
      },
      set: (value) => define(owner, name, value),
    });
  }
}

export function supplyOnFirstUse(owner: object, names: readonly string[], supplyAll: () => void): void {
  defineOnFirstUse(
    owner,
    names.filter((name) => !(name in owner)),
    supplyAll,
  );
}

export function defineGetter<Self extends object>(owner: Self, name: string, get: (self: Self) => unknown): void {
  Object.defineProperty(owner, name, {
    configurable: true,
    get(this: Self) {
      return get(this);
    },
  });
}
