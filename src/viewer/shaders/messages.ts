// What the page and its drawing worker tell each other, and the meshes that they name.
import { type MeshData, boxGeometry, planeGeometry, sphereGeometry, torusGeometry } from 'rastrum';

export const MESHES = {
  Torus: () => torusGeometry({ radius: 0.8, tubeRadius: 0.34, segments: 128, sides: 64 }),
  Sphere: () => sphereGeometry({ radius: 1, segments: 160 }),
  Box: () => boxGeometry({ size: 1.35 }),
  Square: () => planeGeometry({ size: 2, segments: 1 }),
  Grid: () => planeGeometry({ size: 2, segments: 128 }),
} satisfies Record<string, () => MeshData>;

export type MeshName = keyof typeof MESHES;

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
  /** The uniforms and inputs that the shaders ask for in vain. */
  unsupplied: string[];
}

export interface Failed {
  kind: 'failed';
  reason: string;
  /** Missing if the fault showed only while drawing. */
  place?: Place;
}

export type Outcome = Drawn | Failed;
export type Reply = Outcome | { kind: 'started' };
