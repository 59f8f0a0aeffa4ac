// The public interface of `rastrum/loaders`, and what each format's reader is given.
import type { AnimationClip, SceneNode, UpAxis } from 'rastrum';
import type { Budget } from './budget.js';

export type ModelFormat = 'gltf' | 'obj' | 'stl' | 'ply';

export interface Model {
  format: ModelFormat;
  /** The file's cameras are nodes with a `lens`. */
  scene: SceneNode;
  animations: AnimationClip[];
  /** The names of the file's sets of materials, for the `variant` of a frame. */
  variants: string[];
  /** The axis that the format, the file or its exporter's habit makes up, if any does. */
  up?: UpAxis;
  /** What was left out or approximated, a line each. */
  warnings: string[];
}

export interface ReadContext {
  /** The model's file name, for messages. */
  name: string;
  /**
   * Reads a file that the model names by a plain path, relative to the model, or by an absolute URL. Rejects with the
   * cause if the file is missing or the model may not read it. The bytes are taken from the budget.
   */
  read(path: string): Promise<Uint8Array>;
  /** The same for a URI reference as the model spells it, with its escapes and its query. */
  readUri(uri: string): Promise<Uint8Array>;
  /** Throws instead if the budget has ended the load. */
  warn(message: string): void;
  budget: Budget;
  /** Which of a glTF file's scenes to take. Default: the file's own choice. */
  scene?: number;
  /** Which maps will be drawn. Images that only the others use are not decoded. */
  maps: 'all' | 'color' | 'none';
  /** The variants that will be drawn. Default: all. */
  variants?: readonly string[];
}

export type ModelReader = (
  bytes: Uint8Array,
  context: ReadContext,
) => Promise<Pick<Model, 'scene' | 'animations'> & Partial<Pick<Model, 'variants'>>>;
