// The properties of a context. All are its drawing buffer's.
import type { Context } from './context.js';
import type { Receiver } from './methods.js';

interface Attribute {
  get: (context: Context) => unknown;
  set?: (context: Context, value: string) => void;
}

const ATTRIBUTES: Readonly<Record<string, Attribute>> = {
  canvas: { get: ({ drawingBuffer }) => drawingBuffer.canvas },
  drawingBufferWidth: { get: ({ drawingBuffer, isLost }) => (isLost ? 0 : drawingBuffer.width) },
  drawingBufferHeight: { get: ({ drawingBuffer, isLost }) => (isLost ? 0 : drawingBuffer.height) },
  drawingBufferFormat: { get: ({ drawingBuffer, isLost }) => (isLost ? 0 : drawingBuffer.format) },
  drawingBufferColorSpace: {
    get: ({ drawingBuffer }) => drawingBuffer.colorSpace,
    set: ({ drawingBuffer }, value) => (drawingBuffer.colorSpace = value),
  },
  unpackColorSpace: {
    get: ({ drawingBuffer }) => drawingBuffer.unpackColorSpace,
    set: ({ drawingBuffer }, value) => (drawingBuffer.unpackColorSpace = value),
  },
};

export function defineAttributes(prototype: object, { contextOf }: Receiver): void {
  for (const [name, { get, set }] of Object.entries(ATTRIBUTES)) {
    Object.defineProperty(prototype, name, {
      get() {
        return get(contextOf(this));
      },
      set:
        set &&
        function (this: unknown, value: string) {
          set(contextOf(this), value);
        },
      enumerable: true,
      configurable: true,
    });
  }
}
