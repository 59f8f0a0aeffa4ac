// Queues the draws of one view: opaque ones from front to back, then glass, then blended ones, which the core sorts.
import type { FixedFunctionState, ViewUniforms } from './surface/types.js';
import type { Steps } from '../../common/pace.js';
import type { Mesh, Rasterizer } from '../../raster/types.js';
import { WasmRasterizer } from '../../raster/rasterizer.js';
import { drawSkybox, farDepthOf, inLinearLight, environmentOf } from './background.js';
import { type MaterialState, MaterialStates } from './material-states.js';
import { type RenderListBuilder, type RenderItem, depthSpanOf, meanDistanceOf } from './render-list.js';
import { isBlended, isGlass } from './materials.js';
import type { Settings } from './settings.js';
import { prepareGround } from './shadows/ground.js';
import { castShadows } from './shadows/shadows.js';
import { type DrawCall, submitDraws } from './draw-call.js';
import type { Uploads } from './uploads.js';

/** Pixels a side, so that glass fits in memory beside the largest frames. */
const LARGEST_BEHIND_GLASS = 4096;

/** `background` is the colour that the view has been cleared to. */
export function* drawView(
  raster: Rasterizer,
  uploads: Uploads,
  renderList: RenderListBuilder,
  settings: Settings,
  background: ArrayLike<number>,
): Steps {
  const { scene, camera, faces, hasEdges, shading, ambient, environment, exposure, toneMapping } = settings;
  const { items, culled, lights } = yield* renderList.build(scene, camera, settings.variant, settings.shadows);
  const { projection } = camera;
  const showsDepth = items.some(({ material }) => (shading ?? material.shading) === 'depth');
  const span = settings.depthSpan ?? (showsDepth ? depthSpanOf(items, projection[11] !== 0) : [0, 1]);
  const view: ViewUniforms = {
    projection,
    lights,
    ambient,
    environment,
    map: environmentOf(settings, uploads),
    exposure,
    toneMapping,
    depthSpan: [span[0], span[1]],
  };
  const size = [raster.width, raster.height].map((side, axis) =>
    Math.max(1, Math.min(side, Math.round(settings.viewport?.[axis + 2] ?? side))),
  );
  const cast = settings.shadows
    ? yield* castShadows(raster, uploads, settings, [...items, ...culled], view, size)
    : undefined;
  view.shadows = cast?.shadows;
  const drawGround = cast && (yield* prepareGround(raster, uploads, settings, view, cast.box));
  const states = new MaterialStates(settings, view, uploads);

  const depthOnly: DrawCall[] = [];
  const opaque: DrawCall[] = [];
  const glass: DrawCall[] = [];
  const blended: DrawCall[] = [];
  function add(item: RenderItem, mesh: Mesh, materialState: MaterialState, list = opaque): void {
    let { instances } = item.node;
    // Edges of a given colour are not tinted.
    if (instances && materialState.uniforms.ignoresVertexColors) instances = { matrices: instances.matrices };
    const call = { item, mesh, materialState, instances };
    if (isBlended(materialState.uniforms)) blended.push(call);
    else (isGlass(materialState.uniforms) && !materialState.program ? glass : list).push(call);
  }

  for (const item of items) {
    // Here meshes and textures are first copied.
    yield;
    const { geometry, material } = item;
    if (faces === 'shaded' || !geometry.hasTriangles) {
      const materialState = states.forMaterial(material, geometry.corners);
      add(
        item,
        geometry.corners === 2 && materialState.state.round ? geometry.joined() : geometry.mesh(),
        materialState,
      );
    } else if (faces === 'depth-only') {
      add(item, geometry.mesh(), states.forDepth(material), depthOnly);
    }
    if (hasEdges && geometry.hasTriangles) {
      const materialState = states.forEdges(material);
      add(item, yield* geometry.edges(settings.edgeAngle, materialState.state.round), materialState);
    }
  }
  opaque.sort((a, b) => a.item.distance - b.item.distance);
  // Fragments that come from back to front need no sorting in the core.
  blended.sort((a, b) => b.item.distance - a.item.distance);

  const draw = (draws: readonly DrawCall[], seenFrom: ViewUniforms, overrides?: FixedFunctionState): Steps =>
    submitDraws(raster, draws, seenFrom, camera, overrides);

  const isDoubleSided = ({ materialState, item }: DrawCall): boolean =>
    materialState.state.cull === 'none' && item.geometry.hasTriangles;

  function* drawOpaque(seenFrom: ViewUniforms, overrides?: FixedFunctionState): Steps {
    const { viewport, colorMask } = settings;
    if (settings.showsMap) drawSkybox(raster, uploads, seenFrom, { viewport, colorMask, ...overrides });
    drawGround?.(seenFrom, { viewport, colorMask, ...overrides });
    // A depth-only face cannot paint over a line, so all of them go before the first line.
    yield* draw(depthOnly, seenFrom, overrides && { viewport: overrides.viewport });
    yield* draw(opaque, seenFrom, overrides);
  }

  /** The view with the texture that its glass refracts: a prepass of all else, and of the glass's own back faces. */
  function* withTransmissionMap(transmissive: readonly DrawCall[]): Steps<ViewUniforms> {
    const nearest = transmissive.reduce((least, { item }) => Math.min(least, meanDistanceOf(item)), Infinity);
    const beyond = blended.filter(
      ({ item, materialState }) => meanDistanceOf(item) > nearest && !isGlass(materialState.uniforms),
    );
    const backFaces = transmissive.filter(isDoubleSided);
    const [width, height] = size.map((side) => Math.min(side, LARGEST_BEHIND_GLASS));
    const whole: FixedFunctionState = { viewport: [0, 0, width, height], colorMask: undefined };
    const clear = { color: inLinearLight(background), depth: farDepthOf(settings) };
    function* drawBehind(seenFrom: ViewUniforms, sides: readonly DrawCall[]): Steps {
      yield* drawOpaque(seenFrom, whole);
      yield* draw(sides, seenFrom, { ...whole, cull: 'front' });
      yield* draw(beyond, seenFrom, whole);
    }
    let through = view;
    for (const sides of backFaces.length > 0 ? [[], backFaces] : [[]]) {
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

  const transmissive = [
    ...glass,
    ...blended.filter(({ materialState }) => isGlass(materialState.uniforms) && !materialState.program),
  ];
  const seenFrom = transmissive.length > 0 ? yield* withTransmissionMap(transmissive) : view;
  yield* drawOpaque(seenFrom);
  yield* draw(glass, seenFrom);
  yield* draw(blended, seenFrom);
}
