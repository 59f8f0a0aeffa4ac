// Draws projections.svg, the sheet in viewing.md: npm run build && node docs/images/projections.mjs
import { writeFile } from 'node:fs/promises';
import { cameraMatrix, createMatrixStack, createRasterizer, encodePng, fitCamera } from 'rastrum';

const CELL = 170;
const CAPTION = 24;
const SHEET = [
  ['front', 'back', 'left', 'right'],
  [
    'top',
    'bottom',
    { view: 'three-quarter', projection: 'orthographic' },
    { view: 'front', projection: 'perspective' },
  ],
  ['isometric', 'dimetric', 'trimetric', 'three-quarter'],
  [
    'cavalier',
    'cabinet',
    { oblique: { angle: (5 * Math.PI) / 6, scale: 0.75 } },
    { view: 'top', projection: 'cabinet' },
  ],
  ['one-point', 'two-point', 'three-point', { view: 'back', projection: 'two-point' }],
];

/** A slab, a wall and a tower that fill the unit cube, each as its corner and size. No two sides look alike. */
const BLOCKS = [
  [0, 0, 0, 1, 0.25, 1],
  [0, 0.25, 0, 0.3, 0.75, 0.3],
  [0.3, 0.25, 0, 0.7, 0.35, 0.3],
  [0, 0.25, 0.3, 0.3, 0.2, 0.4],
];
/** Faces that look along x are red, along y green, and along z blue. */
const AXIS_COLORS = [
  [0.9, 0.5, 0.42, 1],
  [0.66, 0.84, 0.58, 1],
  [0.45, 0.62, 0.9, 1],
];

const raster = await createRasterizer({
  width: CELL * SHEET[0].length,
  height: (CELL + CAPTION) * SHEET.length,
  samples: 4,
});
const faces = [0, 1, 2, 3, 4, 5].map((face) => {
  const axis = face % 3;
  const corner = (u, v) => [0, 1, 2].map((i) => [face < 3 ? 1 : 0, u, v][(i - axis + 3) % 3]);
  const positions = [corner(0, 0), corner(1, 0), corner(1, 1), corner(0, 1)].flat();
  const [fill, outline] = ['triangle-fan', 'line-loop'].map((mode) => raster.createMesh({ mode, positions }));
  return { fill, outline, color: AXIS_COLORS[axis] };
});

function drawModel(camera, viewport) {
  const stack = createMatrixStack().load(cameraMatrix(camera));
  for (const block of BLOCKS) {
    const { matrix } = stack.push().translate(block.slice(0, 3)).scale(block.slice(3));
    for (const { fill, outline, color } of faces) {
      raster.draw(fill, { matrix, viewport, color, polygonOffset: [1, 1] });
      raster.draw(outline, { matrix, viewport, color: [0.1, 0.1, 0.15, 1] });
    }
    stack.pop();
  }
}

const nameOf = ({ view, projection, oblique }) =>
  oblique
    ? `oblique, ${Math.round((oblique.angle * 180) / Math.PI)}°, ${oblique.scale}`
    : [view, projection].filter(Boolean).join(', ');

const captions = [];
raster.clear({ color: [1, 1, 1, 1] });
for (const [row, cells] of SHEET.entries())
  for (const [column, cell] of cells.entries()) {
    const options = { ...(typeof cell === 'string' ? { view: cell } : cell), margin: 0.1 };
    const bottom = row * (CELL + CAPTION) + CELL;
    drawModel(fitCamera({ min: [0, 0, 0], max: [1, 1, 1] }, options), [
      column * CELL,
      raster.height - bottom,
      CELL,
      CELL,
    ]);
    captions.push(`<text x="${(column + 0.5) * CELL}" y="${bottom + 4}">${nameOf(options)}</text>`);
  }
const picture = Buffer.from(await encodePng(await raster.finish())).toString('base64');
const size = `width="${raster.width}" height="${raster.height}"`;
const sheet = [
  `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="12" text-anchor="middle">`,
  `<image ${size} href="data:image/png;base64,${picture}"/>`,
  ...captions,
  '</svg>\n',
];
await writeFile(new URL('projections.svg', import.meta.url), sheet.join('\n'));
await raster.dispose();
