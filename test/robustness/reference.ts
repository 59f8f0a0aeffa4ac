import { SceneNode, createRenderer, fitCamera, sceneBounds, torusGeometry } from 'rastrum';
import { compileProgram } from 'rastrum/glsl';

const texels = Array.from({ length: 8 * 8 * 4 }, (_, i) => (i * 37) & 255);
const TEXTURE = { width: 8, height: 8, data: texels, minFilter: 'linear-mipmap-linear' };

export const SHADERS = {
  vertex: `in vec4 position; in vec2 uv; uniform mat4 matrix; uniform float size; out vec2 at;
    void main() { gl_Position = matrix * position; gl_PointSize = size; at = uv; }`,
  fragment: `in vec2 at; uniform sampler2D map; uniform float size; out vec4 result;
    void main() { result = texture(map, at) + textureLodOffset(map, at.yx, at.x * size, ivec2(7, -8)) * texelFetch(map, ivec2(at * size), int(at.y)); }`,
};

/** Draws through the material, basic and program paths, and gives back all that it took. Returns colour and depth. */
export async function drawReference(raster): Promise<Buffer> {
  const geometry = torusGeometry();
  const scene = new SceneNode({ parts: [{ geometry, material: { colorMap: { texture: TEXTURE } } }] });
  const renderer = createRenderer(raster);
  await renderer.render(scene, fitCamera(sceneBounds(scene)), { background: [0.2, 0.3, 0.4, 1] });
  renderer.release();

  const [mesh, map] = [raster.createMesh(geometry), raster.createTexture(TEXTURE)];
  const program = await compileProgram(raster, SHADERS);
  const matrix = [1, 0.2, 0, 0, 0, 0.5, 1, 0.3, 0, 1, 0, 0, 0, 0, 0, 1];
  raster.draw(mesh, { matrix, texture: map, blend: 'alpha', viewport: [0, 0, 40, 40] });
  raster.draw(mesh, { program, uniforms: { matrix, map, size: 3 }, viewport: [20, 10, 50, 40] });
  for (const resource of [mesh, map, program]) resource.dispose();
  const { color } = await raster.finish();
  return Buffer.concat([color, new Uint8Array(raster.readDepth().buffer)]);
}
