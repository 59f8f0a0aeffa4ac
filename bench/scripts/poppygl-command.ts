// What `rastrum render` does, with poppygl. Arguments: the model, the PNG file, and the shot as JSON.
import { writeFile } from 'node:fs/promises';
import { renderPngWithPoppygl, type PoppyglShot } from '../renderers/poppygl.js';

const [model, output, shot] = process.argv.slice(2);
await writeFile(output, await renderPngWithPoppygl(model, JSON.parse(shot) as PoppyglShot));
