// Turns outlines into quads, in the way that suits their size.
import { Draw } from '../../layout';
import { frame } from '../../workspace';
import { Outline } from '../setup/outline';
import { PrimitiveGroup, Quad } from '../../quad';
import { findRows, rowsToQuads } from './rows';
import { coverTiny } from './tiny';
import { walkBox } from './walk';

/** Appends the quads of the outlines before `end`, which are all small, and returns the list's new end. */
export function coverSmall(draw: Draw, outline: Outline, end: Outline, group: PrimitiveGroup, out: Quad): Quad {
  if (frame.samples > 1) {
    for (; outline != end; outline = outline.next, group = group.at(1))
      out =
        outline.notTiny || draw.mesh.cornerCount < 3
          ? coverGroup(draw, outline, group, outline.touching, out)
          : coverTiny(outline, group, out, 4);
  } else if (draw.mesh.cornerCount < 3) {
    for (; outline != end; outline = outline.next, group = group.at(1)) findRows(outline, group, 4);
  } else {
    for (; outline != end; outline = outline.next, group = group.at(1)) {
      if (outline.notTiny) findRows(outline, group, 3);
      else out = coverTiny(outline, group, rowsToQuads(out), 1);
    }
  }
  return rowsToQuads(out);
}

/** The same for some lanes of one outline, of any size. */
export function coverGroup(draw: Draw, outline: Outline, group: PrimitiveGroup, lanes: i32, out: Quad): Quad {
  const areTriangles = draw.mesh.cornerCount == 3;
  if (frame.samples == 1)
    return areTriangles ? walkLanes(outline, group, lanes, out, 3, 1) : walkLanes(outline, group, lanes, out, 4, 1);
  return areTriangles ? walkLanes(outline, group, lanes, out, 3, 4) : walkLanes(outline, group, lanes, out, 4, 4);
}

/** The same for triangles with one sample, of whose pixels it keeps those that pass `openWalkedTest`. */
export function coverNearest(outline: Outline, group: PrimitiveGroup, lanes: i32, out: Quad): Quad {
  return walkLanes(outline, group, lanes, out, 3, 1, true);
}


@inline function walkLanes(
  outline: Outline,
  group: PrimitiveGroup,
  lanes: i32,
  out: Quad,
  edgeCount: i32,
  samples: i32,
  testsDepth: bool = false,
): Quad {
  for (; lanes; lanes &= lanes - 1)
    out = walkBox(outline, ctz(lanes), group.lane(ctz(lanes)), out, edgeCount, samples, testsDepth);
  return out;
}
