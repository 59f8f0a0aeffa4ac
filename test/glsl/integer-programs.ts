import { compileProgram } from 'rastrum/glsl';
import { finish, openRasterizer } from '../support/render.js';

const SCREEN = { positions: [-1, -1, 0, 3, -1, 0, -1, 3, 0] };
const VERTEX = 'in vec4 position; void main() { gl_Position = position; }';

interface Drawing {
  vertex?: string;
  fragment: string;
  strict?: boolean;
  mesh?: typeof SCREEN;
  uniforms?: object;
}

export async function drawProgram({ vertex = VERTEX, fragment, strict, mesh = SCREEN, uniforms }: Drawing) {
  const raster = await openRasterizer();
  const program = await compileProgram(raster, { vertex, fragment, strict });
  raster.clear({ color: [0, 0, 0, 0] });
  raster.draw(raster.createMesh(mesh), { program, uniforms });
  return finish(raster);
}

/** What `int f(int x)` gives for x from 0 to 15, with different arguments in the lanes of each quad. */
export async function resultsOf(source: string, uniforms?: object): Promise<number[]> {
  const fragment = `${source}
    out vec4 color;
    void main() {
      int x = (int(gl_FragCoord.x) + 5 * int(gl_FragCoord.y)) & 15;
      color = vec4((ivec4(f(x)) >> ivec4(0, 8, 16, 24)) & 255) / 255.0;
    }`;
  const picture = await drawProgram({ fragment, uniforms });
  return forEachX((x) => new Int32Array(Uint8Array.from(picture.at(x, 0)).buffer)[0]);
}

export const forEachX = (f: (x: number) => number): number[] => Array.from({ length: 16 }, (_, x) => f(x) | 0);
