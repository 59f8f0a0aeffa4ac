// What the page and its drawing worker tell each other.
import type { MeshName } from './meshes.js';

export const STAGES = ['vertex', 'fragment'] as const;
export type Stage = (typeof STAGES)[number];

export interface Sketch extends Record<Stage, string> {
  mesh: MeshName;
}

export interface DrawRequest extends Sketch {
  /** In seconds. */
  time: number;
  /** The side of the square picture, in pixels. */
  size: number;
}

export interface Place {
  stage: Stage;
  line: number;
  column: number;
}

export interface Drawn {
  kind: 'drawn';
  picture: { width: number; height: number; color: Uint8Array };
  milliseconds: number;
  threads: number;
  canMove: boolean;
}

export interface Failed {
  kind: 'failed';
  reason: string;
  /** Missing if the fault showed only while drawing. */
  place?: Place;
}

export type Outcome = Drawn | Failed;
export type Reply = Outcome | { kind: 'started' };
