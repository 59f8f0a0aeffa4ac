// Turns edge functions into quads, in the way that suits the primitives' size.
import { Draw } from '../../layout';
import { PrimitiveGroup, Quad } from '../../quad';
import { frame } from '../../workspace';
import { DepthMode } from '../depth-stencil/depth';
import { EdgeSet } from '../setup/edges';
import { findRows, rowsToQuads } from './rows';
import { coverTiny } from './tiny';
import { walkLanes } from './walk';

/** Appends the quads of the edge sets before `end`, which are all small, and returns the list's new end. */
export function coverSmall(draw: Draw, edges: EdgeSet, end: EdgeSet, group: PrimitiveGroup, out: Quad): Quad {
  let rowBytes = 0;
  if (frame.samples > 1) {
    for (; edges != end; edges = edges.next, group = group.at(1)) {
      if (edges.notTiny || draw.mesh.cornerCount < 3) out = coverGroup(draw, edges, group, edges.touching, out);
      else out = coverTiny(edges, group, out, 4);
    }
  } else if (draw.mesh.cornerCount < 3) {
    for (; edges != end; edges = edges.next, group = group.at(1)) rowBytes = findRows(edges, group, 4, rowBytes);
  } else {
    for (; edges != end; edges = edges.next, group = group.at(1)) {
      if (edges.notTiny) {
        rowBytes = findRows(edges, group, 3, rowBytes);
      } else {
        out = coverTiny(edges, group, rowBytes ? rowsToQuads(rowBytes, out) : out, 1);
        rowBytes = 0;
      }
    }
  }
  return rowBytes ? rowsToQuads(rowBytes, out) : out;
}

/** The same for some lanes of one edge set, of any size. */
export function coverGroup(draw: Draw, edges: EdgeSet, group: PrimitiveGroup, lanes: i32, out: Quad): Quad {
  const areTriangles = draw.mesh.cornerCount == 3;
  if (frame.samples == 1)
    return areTriangles ? walkLanes(edges, group, lanes, out, 3, 1) : walkLanes(edges, group, lanes, out, 4, 1);
  return areTriangles ? walkLanes(edges, group, lanes, out, 3, 4) : walkLanes(edges, group, lanes, out, 4, 4);
}

/** The same for triangles with one sample, of whose pixels it keeps those that pass one of the usual depth tests. */
export function coverAndTestDepth(mode: DepthMode, edges: EdgeSet, group: PrimitiveGroup, lanes: i32, out: Quad): Quad {
  if (mode == DepthMode.Less) return walkLanes(edges, group, lanes, out, 3, 1, DepthMode.Less);
  return walkLanes(edges, group, lanes, out, 3, 1, DepthMode.LessEqual);
}
