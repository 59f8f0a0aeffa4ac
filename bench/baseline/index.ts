// The pipeline in plain TypeScript: what WebAssembly is measured against. Start reading at pipeline.ts.
import { distinct, type Job, withDefaults } from '../job.js';
import { Draw, refuse } from './draw.js';
import { uploadMesh } from './mesh.js';
import { drawMesh } from './pipeline.js';
import { Target } from './target.js';
import { uploadTexture } from './texture.js';

export interface Baseline {
  /** Clears, and draws everything anew. */
  drawFrame(): void;
  /** RGBA8, top row first. */
  color: Uint8Array;
  /** Window depth, top row first. */
  depth: Float32Array;
}

/** Uploads meshes and builds mipmaps. Throws, naming the option, if the job needs one that the baseline lacks. */
export function createBaseline(job: Job): Baseline {
  if (job.samples === 4) refuse('samples');
  const target = new Target(job.width, job.height);
  const meshes = new Map(distinct(job.draws.map((draw) => draw.mesh)).map((mesh) => [mesh, uploadMesh(mesh)]));
  const textures = new Map(distinct(job.draws.map((draw) => draw.texture)).map((map) => [map, uploadTexture(map)]));
  const draws = job.draws.map(
    (draw) =>
      new Draw(target, meshes.get(draw.mesh)!, draw.texture && textures.get(draw.texture), withDefaults(draw, job)),
  );
  return {
    color: new Uint8Array(target.pixels.buffer),
    depth: target.depth,
    drawFrame() {
      target.clear(job.clear, job.clearDepth ?? 1);
      for (const draw of draws) drawMesh(draw);
    },
  };
}
