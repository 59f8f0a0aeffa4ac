// One draw, top to bottom:
//
//   each vertex:     transform ▶ divide ▶ viewport        vertices.ts
//   each primitive:  clip                                 clip.ts
//                    cull ▶ cover                         triangles.ts, lines.ts, points.ts
//   each span:       depth                                depth.ts
//   what is visible: interpolate ▶ texture ▶ colour       planes.ts, sample.ts, shade.ts
//                    blend                                blend.ts
import { clipLine, clipTriangle } from './clip.js';
import type { Draw } from './draw.js';
import { drawLine } from './lines.js';
import { drawPoint } from './points.js';
import { drawTriangle } from './triangles.js';
import { NEEDS_CLIPPING, transformVertices } from './vertices.js';

export function drawMesh(draw: Draw): void {
  transformVertices(draw);
  if (draw.mesh.cornerCount === 3) drawTriangles(draw);
  else if (draw.mesh.cornerCount === 2) drawLines(draw);
  else drawPoints(draw);
}

function drawTriangles(draw: Draw): void {
  const { corners, outcodes, vertexCount: firstCut } = draw.mesh;
  for (let i = 0; i < corners.length; i += 3) {
    const a = corners[i],
      b = corners[i + 1],
      c = corners[i + 2];
    if (outcodes[a] & outcodes[b] & outcodes[c]) continue;
    if ((outcodes[a] | outcodes[b] | outcodes[c]) & NEEDS_CLIPPING) {
      const end = firstCut + clipTriangle(draw, a, b, c);
      for (let last = firstCut + 2; last < end; last++) drawTriangle(draw, firstCut, last - 1, last);
    } else {
      drawTriangle(draw, a, b, c);
    }
  }
}

function drawLines(draw: Draw): void {
  const { corners, outcodes, vertexCount: firstCut } = draw.mesh;
  for (let i = 0; i < corners.length; i += 2) {
    const a = corners[i],
      b = corners[i + 1];
    if (outcodes[a] & outcodes[b]) continue;
    if (((outcodes[a] | outcodes[b]) & NEEDS_CLIPPING) === 0) drawLine(draw, a, b);
    else if (clipLine(draw, a, b)) drawLine(draw, firstCut, firstCut + 1);
  }
}

function drawPoints(draw: Draw): void {
  const { corners, outcodes } = draw.mesh;
  for (let i = 0; i < corners.length; i++) {
    if ((outcodes[corners[i]] & NEEDS_CLIPPING) === 0) drawPoint(draw, corners[i]);
  }
}
