// Queues the draws of one view: opaque ones from front to back, then glass, then blended ones, which the core sorts.
import type { SurfaceState, SurfaceView } from './surface/types.js';
import type { Steps } from '../../common/pace.js';
import type { Mesh, Rasterizer } from '../../raster/types.js';
import { WasmRasterizer } from '../../raster/rasterizer.js';
import { drawMap, farDepthOf, inLinearLight, placeMap } from './backdrop.js';
import { type Brush, Brushes } from './brushes.js';
import { type Gatherer, type Item, depthSpanOf, meanDistanceOf } from './gather.js';
import { isBlended, isGlass } from './materials.js';
import type { Settings } from './settings.js';
import { layGround } from './shadows/ground.js';
import { castShadows } from './shadows/shadows.js';
import { type Stroke, drawStrokes } from './stroke.js';
import type { Uploads } from './uploads.js';

/** Pixels a side, so that glass fits in memory beside the largest frames. */
const LARGEST_BEHIND_GLASS = 4096;

/** `background` is the colour that the view has been cleared to. */
export function* drawView(
  raster: Rasterizer,
  uploads: Uploads,
  gatherer: Gatherer,
  settings: Settings,
  background: ArrayLike<number>,
): Steps {
  const { scene, camera, faces, hasEdges, shading, ambient, environment, exposure, toneMapping } = settings;
  const { items, unseen, lights } = yield* gatherer.gather(scene, camera, settings.variant, settings.shadows);
  const { projection } = camera;
  const showsDepth = items.some(({ material }) => (shading ?? material.shading) === 'depth');
  const span = settings.depthSpan ?? (showsDepth ? depthSpanOf(items, projection[11] !== 0) : [0, 1]);
  const view: SurfaceView = {
    projection,
    lights,
    ambient,
    environment,
    map: placeMap(settings, uploads),
    exposure,
    toneMapping,
    depthSpan: [span[0], span[1]],
  };
  const size = [raster.width, raster.height].map((side, axis) =>
    Math.max(1, Math.min(side, Math.round(settings.viewport?.[axis + 2] ?? side))),
  );
  const cast = settings.shadows
    ? yield* castShadows(raster, uploads, settings, [...items, ...unseen], view, size)
    : undefined;
  view.shadows = cast?.shadows;
  const paintGround = cast && (yield* layGround(raster, uploads, settings, view, cast.box));
  const brushes = new Brushes(settings, view, uploads);

  const hiders: Stroke[] = [];
  const opaque: Stroke[] = [];
  const glass: Stroke[] = [];
  const blended: Stroke[] = [];
  function add(item: Item, mesh: Mesh, brush: Brush, list = opaque): void {
    let { instances } = item.node;
    // Edges of a given colour are not tinted.
    if (instances && brush.surface.ignoresVertexColors) instances = { matrices: instances.matrices };
    const stroke = { item, mesh, brush, instances };
    if (isBlended(brush.surface)) blended.push(stroke);
    else (isGlass(brush.surface) && !brush.program ? glass : list).push(stroke);
  }

  for (const item of items) {
    // Here meshes and textures are first copied.
    yield;
    const { geometry, material } = item;
    if (faces === 'shaded' || !geometry.hasTriangles) {
      const brush = brushes.forMaterial(material, geometry.corners);
      add(item, geometry.corners === 2 && brush.state.round ? geometry.joined() : geometry.mesh(), brush);
    } else if (faces === 'depth-only') {
      add(item, geometry.mesh(), brushes.forDepth(material), hiders);
    }
    if (hasEdges && geometry.hasTriangles) {
      const brush = brushes.forEdges(material);
      add(item, yield* geometry.edges(settings.edgeAngle, brush.state.round), brush);
    }
  }
  opaque.sort((a, b) => a.item.distance - b.item.distance);
  // What comes from back to front leaves the core least to do.
  blended.sort((a, b) => b.item.distance - a.item.distance);

  const draw = (strokes: readonly Stroke[], seenFrom: SurfaceView, changes?: SurfaceState): Steps =>
    drawStrokes(raster, strokes, seenFrom, camera, changes);

  const hasTwoSides = ({ brush, item }: Stroke): boolean => brush.state.cull === 'none' && item.geometry.hasTriangles;

  function* drawOpaque(seenFrom: SurfaceView, changes?: SurfaceState): Steps {
    const { viewport, colorMask } = settings;
    if (settings.showsMap) drawMap(raster, uploads, seenFrom, { viewport, colorMask, ...changes });
    paintGround?.(seenFrom, { viewport, colorMask, ...changes });
    // Faces that write no colour cannot paint over a line, so they must all be there before the first one.
    yield* draw(hiders, seenFrom, changes && { viewport: changes.viewport });
    yield* draw(opaque, seenFrom, changes);
  }

  /** The view again, with a picture for its glass to show: of all else, and of the glass's own far sides. */
  function* viewThrough(panes: readonly Stroke[]): Steps<SurfaceView> {
    const nearest = panes.reduce((least, { item }) => Math.min(least, meanDistanceOf(item)), Infinity);
    const beyond = blended.filter(({ item, brush }) => meanDistanceOf(item) > nearest && !isGlass(brush.surface));
    const farSides = panes.filter(hasTwoSides);
    const [width, height] = size.map((side) => Math.min(side, LARGEST_BEHIND_GLASS));
    const whole: SurfaceState = { viewport: [0, 0, width, height], colorMask: undefined };
    const clear = { color: inLinearLight(background), depth: farDepthOf(settings) };
    function* drawBehind(seenFrom: SurfaceView, sides: readonly Stroke[]): Steps {
      yield* drawOpaque(seenFrom, whole);
      yield* draw(sides, seenFrom, { ...whole, cull: 'front' });
      yield* draw(beyond, seenFrom, whole);
    }
    let through = view;
    for (const sides of farSides.length > 0 ? [[], farSides] : [[]]) {
      const behind = yield* WasmRasterizer.check(raster).drawToTexture(
        width,
        height,
        clear,
        drawBehind(through, sides),
      );
      through = { ...view, behind };
    }
    return through;
  }

  const panes = [...glass, ...blended.filter(({ brush }) => isGlass(brush.surface) && !brush.program)];
  const seenFrom = panes.length > 0 ? yield* viewThrough(panes) : view;
  yield* drawOpaque(seenFrom);
  yield* draw(glass, seenFrom);
  yield* draw(blended, seenFrom);
}
