// MapLibre GL: a pitched map of a generated town, with fills, lines, circles and extruded buildings.
import { Map as MapLibre, setWorkerUrl, type ExpressionSpecification, type LayerSpecification } from 'maplibre-gl';
import type { Playing } from '../support/playing.js';
import { overlay } from '../support/overlay.js';
import { town } from '../support/town.js';

export default async function setUp(canvas: HTMLCanvasElement): Promise<Playing> {
  // The worker is bundled beside the page.
  setWorkerUrl(new URL('maplibre-gl-worker.js', location.href).href);
  const isKind = (kind: string): ExpressionSpecification => ['==', ['get', 'kind'], kind];
  const every = (kind: string, id = kind) => ({ id, source: 'town', filter: isKind(kind) });
  const major = (yes: number | string, no: number | string): ExpressionSpecification => [
    'case',
    ['get', 'major'],
    yes,
    no,
  ];
  const scale = canvas.height / 360;
  const layers: LayerSpecification[] = [
    { id: 'ground', type: 'background', paint: { 'background-color': '#e6dfd0' } },
    { ...every('block'), type: 'fill', paint: { 'fill-color': '#d5cbb8', 'fill-outline-color': '#a89c86' } },
    { ...every('park'), type: 'fill', paint: { 'fill-color': '#8fca7c', 'fill-opacity': 0.85 } },
    { ...every('water'), type: 'fill', paint: { 'fill-color': '#5fa8dd' } },
    {
      ...every('ferry'),
      type: 'line',
      paint: { 'line-color': '#ffffff', 'line-width': 2 * scale, 'line-dasharray': [3, 2] },
    },
    {
      ...every('road', 'kerb'),
      type: 'line',
      paint: { 'line-color': '#8a8070', 'line-width': major(7 * scale, 4 * scale) },
    },
    {
      ...every('road'),
      type: 'line',
      paint: { 'line-color': major('#ffc850', '#ffffff'), 'line-width': major(5 * scale, 2.5 * scale) },
    },
    {
      ...every('tree'),
      type: 'circle',
      paint: {
        'circle-color': '#2c7a3c',
        'circle-radius': 3.5 * scale,
        'circle-stroke-color': '#e8ffe0',
        'circle-stroke-width': scale,
      },
    },
    {
      ...every('house'),
      type: 'fill-extrusion',
      paint: {
        'fill-extrusion-height': ['get', 'height'],
        'fill-extrusion-color': [
          'interpolate',
          ['linear'],
          ['get', 'height'],
          8,
          '#f2e2cc',
          50,
          '#e0805a',
          140,
          '#6a4a9c',
        ],
        'fill-extrusion-opacity': 0.92,
      },
    },
  ];
  const map = new MapLibre({
    container: overlay(canvas),
    style: { version: 8, sources: { town: { type: 'geojson', data: town(8) } }, layers, transition: { duration: 0 } },
    center: [0, 0],
    zoom: 14.9 + Math.log2(scale),
    pitch: 55,
    bearing: 25,
    pixelRatio: 1,
    fadeDuration: 0,
    interactive: false,
    attributionControl: false,
    canvasContextAttributes: { preserveDrawingBuffer: true },
  });
  await new Promise((resolve, reject) => {
    map.on('error', ({ error }) => reject(new Error(error.message)));
    void map.once('idle', resolve);
  });

  return { canvas: map.getCanvas(), drawFrame: () => void map.redraw() };
}
