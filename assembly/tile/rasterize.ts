// Takes a tile's primitives as far as the stencil and depth tests. Each stage goes through a whole lineup before the next
// starts: a stage's branches then hang on values that are long since ready, and cost little when they are mispredicted.
import { keepsNearest } from '../compare';
import { Batch } from '../geometry/batch';
import { Compare, Draw, Run } from '../layout';
import { PrimitiveGroup, Quad } from '../quad';
import { drawsDots } from '../shading/dots';
import { hasGradients, setUpGradients } from '../shading/gradients';
import { frame } from '../workspace';
import { coverGroup, coverNearest, coverSmall } from './coverage/cover';
import { setDepthTest, testDepth, testWholeTile } from './depth/depth';
import { claimNearest, openWalkedTest, testNearest } from './depth/nearest';
import { hiddenLanes, noteDraw, noteOccluders, unhiddenLanes } from './depth/occlusion';
import { Verdict, forgetStencil, setStencilTest, testStencil, updateStencil } from './depth/stencil';
import { isDrafting, startDraft } from './layers/draft';
import { plotDots } from './plot';
import { trimToDiscs } from './setup/discs';
import { closeLineup, fitsLineup, forgetLineup, lineUp, memberCount } from './setup/lineup';
import { Outline, outlineAt } from './setup/outline';
import { scissor, setScissor, trimToScissor } from './setup/scissor';
import { setUp } from './setup/setup';
import { answerQuery, shadeAndCompose, shadePending, testsLate } from './shade';
import { claimQuads } from './visibility/owners';
import {
  addGroups,
  addPending,
  dropGroups,
  forgetGroups,
  hasRoomForGroups,
  hasRoomForQuads,
  hidesWhatIsBelow,
  lastDraw,
  pendingEnd,
} from './visibility/pending';

/** The draw of the tile's last run, and what follows from its state. */
let currentDraw: Draw | null = null;
let areDots = false;
let stencil = Verdict.Passes;
let isGradient = false;
let mayClaimPixels = false;
let writesNearest = false;
let testsWhileWalking = false;
/** Whether the lineup's pixels get an owner, instead of waiting as quads. */
let claimsPixels = false;
let lineupGroups = changetype<PrimitiveGroup>(0);

export function forgetDraw(): void {
  currentDraw = null;
  forgetStencil();
  forgetLineup();
}

function switchTo(draw: Draw): void {
  const previous = lastDraw();
  areDots = drawsDots(draw);
  if (!draw.layerStores && currentDraw && currentDraw!.layerStores) {
    shadeAndCompose();
    forgetGroups();
  } else if (areDots || (previous && testsLate(previous))) {
    shadeAndForget();
  }
  currentDraw = draw;
  setScissor(draw);
  noteDraw(draw);
  stencil = draw.stencil ? setStencilTest(draw) : Verdict.Passes;
  isGradient = hasGradients(draw);
  mayClaimPixels = isGradient && frame.samples == 1 && hidesWhatIsBelow(draw);
  writesNearest = writesDepthNow(draw) && keepsNearest(draw);
  testsWhileWalking =
    writesNearest &&
    frame.samples == 1 &&
    draw.mesh.cornerCount == 3 &&
    stencil == Verdict.Passes &&
    !scissor.cutsQuads;
}

function shadeAndForget(): void {
  shadePending();
  forgetGroups();
}

/** The last of the tile's runs must be followed by `rasterizeLineup`. */
export function rasterize(run: Run): void {
  const batch = changetype<Batch>(run.batch);
  const draw = batch.draw;
  if (memberCount && !fitsLineup(run)) rasterizeLineup();
  if (draw != currentDraw) switchTo(draw);
  if (stencil == Verdict.Fails) return;
  if (areDots) return plotDots(batch, run.primitives);
  if (draw.blendsOnce && !isDrafting(draw, batch.instance)) {
    rasterizeLineup();
    shadeAndForget();
    startDraft(draw, batch.instance);
  }
  lineUp(run);
}

export function rasterizeLineup(): void {
  if (!memberCount) return;
  const draw = currentDraw!,
    count = closeLineup();
  if (!hasRoomForGroups()) shadeAndForget();
  const groups = (lineupGroups = addGroups(count));
  setUp(draw, groups, count);
  if (isGradient) setUpGradients(draw, groups, count);
  claimsPixels = mayClaimPixels && !lastDraw();

  let isSeen = false;
  for (let next = 0; next < count;) {
    if (!hasRoomForQuads()) shadePending();
    const first = pendingEnd();
    const firstSmall = next;
    while (next < count && !outlineAt(next).notSmall) next++;
    let end = first;
    if (next > firstSmall) end = coverSmall(draw, outlineAt(firstSmall), outlineAt(next), groups.at(firstSmall), end);
    // Larger primitives may fill the list, so each group of them goes through the depth test at once.
    if (next < count) end = coverAndTest(draw, outlineAt(next), groups.at(next++), first, end);
    else end = test(draw, first, end, false);
    if (draw.query && !testsLate(draw)) answerQuery(draw, first, end);
    if (end == first || !(draw.colorMask || testsLate(draw))) continue;
    if (claimsPixels) claimQuads(first, end);
    else addPending(draw, end);
    isSeen = !claimsPixels;
  }
  if (!isSeen) dropGroups(count);
  forgetLineup();
}


@inline function writesDepthNow(draw: Draw): bool {
  return draw.depthWrite && !testsLate(draw);
}

/** Adds a group of larger primitives to the untested quads from `first` to `end`, and tests them all. */
function coverAndTest(draw: Draw, outline: Outline, group: PrimitiveGroup, first: Quad, end: Quad): Quad {
  const lanes = outline.touching & ~(draw.replacesDepth || draw.writesStencil ? 0 : hiddenLanes(draw, group));
  const occluders =
    writesDepthNow(draw) && stencil == Verdict.Passes && !draw.maskedSamples ? lanes & outline.fillingTile : 0;
  if (occluders) noteOccluders(draw, group, occluders);
  if (occluders == lanes && popcnt(lanes) == 1 && first == end && frame.samples == 1) {
    setDepthTest(draw);
    return testWholeTile(group.lane(ctz(lanes)), end);
  }
  if (testsWhileWalking && !claimsPixels) {
    openWalkedTest(draw);
    return coverNearest(outline, group, lanes, test(draw, first, end, false));
  }
  const allPass = first == end && !(lanes & ~unhiddenLanes(draw, group));
  return test(draw, first, coverGroup(draw, outline, group, lanes, end), allPass);
}

/** Returns the end of the quads that pass, and have not been claimed on the way. */
function test(draw: Draw, first: Quad, end: Quad, allPass: bool): Quad {
  if (scissor.cutsQuads) end = trimToScissor(first, end);
  if (draw.rounds) end = trimToDiscs(draw, lineupGroups, first, end);
  if (stencil == Verdict.Varies && first != end) {
    if (!draw.writesStencil) end = testStencil(first, end);
    else if (testsLate(draw)) return end;
    else {
      setDepthTest(draw);
      return updateStencil(draw, first, end);
    }
  }
  if (first == end) return end;
  if (writesNearest) {
    if (!claimsPixels || draw.depthCompare != Compare.Less) return testNearest(draw, first, end);
    claimNearest(first, end);
    return first;
  }
  const writes = writesDepthNow(draw);
  // Testing early against depths that are still to be written is safe, unless those writes could turn a failure round.
  const mustWait = draw.replacesDepth || (testsLate(draw) && draw.depthCompare == Compare.NotEqual);
  if (!writes && (allPass || mustWait || draw.depthCompare == Compare.Always)) return end;
  setDepthTest(draw);
  return testDepth(writes, first, end);
}
