// Draws projections.png, the sheet in viewing.md: npm run build && node docs/images/projections.mjs
import { writeFile } from 'node:fs/promises';
import { cameraMatrix, createMatrixStack, createRasterizer, encodePng, fitCamera } from 'rastrum';

const CELL = 150;
const SHEET = [
  ['front', 'back', 'left', 'right'],
  ['top', 'bottom', { projection: 'orthographic' }, { view: 'front', projection: 'perspective' }],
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

const raster = await createRasterizer({ width: CELL * SHEET[0].length, height: CELL * SHEET.length, samples: 4 });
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

raster.clear({ color: [1, 1, 1, 1] });
for (const [row, cells] of SHEET.entries())
  for (const [column, cell] of cells.entries()) {
    const options = { ...(typeof cell === 'string' ? { view: cell } : cell), margin: 0.08 };
    const viewport = [column * CELL, (SHEET.length - 1 - row) * CELL, CELL, CELL];
    drawModel(fitCamera({ min: [0, 0, 0], max: [1, 1, 1] }, options), viewport);
  }
await writeFile(new URL('projections.png', import.meta.url), await encodePng(await raster.finish()));
await raster.dispose();
