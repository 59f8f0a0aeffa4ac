// Queues the draws of one view: opaque ones from front to back, then blended ones from back to front.
import type { SurfaceView } from './surface/types.js';
import { drawSurface } from './surface/surface.js';
import type { Mesh, Rasterizer } from '../../raster/types.js';
import { type Brush, Brushes } from './brushes.js';
import { type Gatherer, type Item, depthSpanOf, sortInstances } from './gather.js';
import { isBlended } from './materials.js';
import type { Settings } from './settings.js';
import { drawWithProgram } from './shader-material.js';
import type { Instances } from '../graph/types.js';
import type { Uploads } from './uploads.js';

interface Stroke {
  item: Item;
  mesh: Mesh;
  brush: Brush;
  instances: Instances | undefined;
}

export function drawView(raster: Rasterizer, uploads: Uploads, gatherer: Gatherer, settings: Settings): void {
  const { scene, camera, faces, hasEdges, shading, ambient, environment, exposure, toneMapping } = settings;
  const { items, lights } = gatherer.gather(scene, camera);
  const { projection } = camera;
  const showsDepth = items.some(({ material }) => (shading ?? material.shading) === 'depth');
  const span = settings.depthSpan ?? (showsDepth ? depthSpanOf(items, projection[11] !== 0) : [0, 1]);
  const view: SurfaceView = {
    projection,
    lights,
    ambient,
    environment,
    exposure,
    toneMapping,
    depthSpan: [span[0], span[1]],
  };
  const brushes = new Brushes(settings, view, uploads);

  const hiders: Stroke[] = [];
  const opaque: Stroke[] = [];
  const blended: Stroke[] = [];
  function add(item: Item, mesh: Mesh, brush: Brush, list = opaque): void {
    let { instances } = item.node;
    // Edges of a given colour are not tinted.
    if (instances && brush.surface.ignoresVertexColors) instances = { matrices: instances.matrices };
    if (!isBlended(brush.surface)) list.push({ item, mesh, brush, instances });
    else blended.push({ item, mesh, brush, instances: instances && sortInstances(item, instances) });
  }

  for (const item of items) {
    const { geometry, material } = item;
    if (faces === 'shaded' || !geometry.hasTriangles) add(item, geometry.mesh(), brushes.forMaterial(material));
    else if (faces === 'depth-only') add(item, geometry.mesh(), brushes.forDepth(material), hiders);
    if (hasEdges && geometry.hasTriangles) add(item, geometry.edges(settings.edgeAngle), brushes.forEdges(material));
  }
  opaque.sort((a, b) => a.item.distance - b.item.distance);
  blended.sort((a, b) => b.item.distance - a.item.distance);

  function draw({ item, mesh, brush, instances }: Stroke, state = brush.state): void {
    const { program } = brush;
    const { material, modelView } = item;
    state.instances = instances;
    if (program)
      return drawWithProgram(raster, mesh, { program, uniforms: material.uniforms, modelView, camera }, state);
    brush.surface.modelView = modelView;
    brush.surface.jointMatrices = item.pose?.jointMatrices;
    brush.surface.morphWeights = item.pose?.morphWeights;
    drawSurface(raster, mesh, brush.surface, state);
  }

  // Faces that write no colour cannot paint over a line, so they must all be there before the first one.
  for (const stroke of hiders) draw(stroke);
  for (const stroke of opaque) draw(stroke);
  for (const stroke of blended) {
    const { state } = stroke.brush;
    if (state.cull === 'none' && stroke.item.geometry.hasTriangles && !stroke.instances) {
      // The far side of a shell goes under its near side.
      draw(stroke, { ...state, cull: 'front' });
      draw(stroke, { ...state, cull: 'back' });
    } else draw(stroke);
  }
}
