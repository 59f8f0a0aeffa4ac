// `rastrum/gl`: headless-gl's one function.
/// <reference lib="dom" preserve="true" />
import { createCanvas } from './webgl/canvas/create-canvas.js';
import * as classes from './webgl/context/index.js';

export interface ContextOptions extends WebGLContextAttributes {
  createWebGL2Context?: boolean;
  /** These two are as for `createCanvas`. */
  threads?: number;
  memoryLimit?: number;
}

export interface ContextMethods {
  /** It leaves the viewport as it is. */
  resize(width: number, height: number): void;
  /** Frees all that the context holds. */
  destroy(): void;
}

/**
 * Stands in for `require('gl')`. As there, nothing is antialiased, and a side that is not positive gives null.
 *
 * @example const gl = createContext(64, 64, { preserveDrawingBuffer: true });
 */
function createContext(
  width: number,
  height: number,
  options: ContextOptions & { createWebGL2Context: true },
): WebGL2RenderingContext & ContextMethods;
function createContext(width: number, height: number, options?: ContextOptions): WebGLRenderingContext & ContextMethods;
function createContext(width: number, height: number, options?: ContextOptions): ContextMethods | null {
  if (!((width |= 0) > 0 && (height |= 0) > 0)) return null;
  const { createWebGL2Context, threads, memoryLimit, ...asked } = options ?? {};
  const premultipliedAlpha = (asked.alpha ?? true) && (asked.premultipliedAlpha ?? true);
  const canvas = createCanvas(width, height, { threads, memoryLimit });
  const attributes = { ...asked, premultipliedAlpha, antialias: false };
  const gl = canvas.getContext(createWebGL2Context ? 'webgl2' : 'webgl', attributes) as WebGLRenderingContext;
  // Programs take these methods off their extensions.
  function bind<Name extends keyof ContextMethods>(extensionName: string, name: Name): ContextMethods[Name] {
    const extension = gl.getExtension(extensionName) as ContextMethods;
    return (extension[name] = (extension[name] as () => void).bind(extension));
  }
  // headless-gl's contexts have no canvas, so programs give them one.
  Object.defineProperty(gl, 'canvas', { value: canvas, writable: true, configurable: true });
  return Object.assign(gl, {
    resize: bind('STACKGL_resize_drawingbuffer', 'resize'),
    destroy: bind('STACKGL_destroy_context', 'destroy'),
  });
}

createContext.WebGLRenderingContext = classes.WebGLRenderingContext as unknown as typeof WebGLRenderingContext;
createContext.WebGL2RenderingContext = classes.WebGL2RenderingContext as unknown as typeof WebGL2RenderingContext;

export default createContext;
