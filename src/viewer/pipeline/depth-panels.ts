import { cameraMatrix, type Camera, type Frame, type Rasterizer } from 'rastrum';
import { compileProgram } from 'rastrum/glsl';
import { BLUE, ORANGE, PAPER } from './sketch.js';

export const PANEL_DISTANCE = 10;
export const PANEL_GAP = 0.01;

const VERTEX = `
  in vec3 position;
  uniform mat4 matrix;
  uniform float distanceAway;
  void main() {
    // Scaling about the eye moves a panel back without changing its outline.
    gl_Position = matrix * vec4(position * distanceAway, 1.0);
  }`;

const FRAGMENT = `
  uniform vec4 paint;
  uniform float steps;
  out vec4 color;
  void main() {
    gl_FragDepth = round(gl_FragCoord.z * steps) / steps;
    color = paint;
  }`;

/** Returns a function that draws a blue panel just in front of an orange one, with depth rounded to `bits`. */
export async function createPanels(raster: Rasterizer) {
  const program = await compileProgram(raster, { vertex: VERTEX, fragment: FRAGMENT });
  const positions = [-0.3, -0.22, -0.92, 0.36, -0.22, -1.04, -0.3, 0.22, -0.96, 0.36, 0.22, -1.08];
  const panel = raster.createMesh({ mode: 'triangle-strip', positions });

  return (camera: Camera, bits: number) => {
    const shared = { matrix: cameraMatrix(camera), steps: 2 ** bits - 1 };
    const behind = { ...shared, paint: ORANGE, distanceAway: PANEL_DISTANCE + PANEL_GAP };
    raster.clear({ color: PAPER });
    // A depth that rounds to 1 would otherwise lose to the cleared buffer.
    raster.draw(panel, { program, uniforms: behind, depthCompare: 'always' });
    raster.draw(panel, { program, uniforms: { ...shared, paint: BLUE, distanceAway: PANEL_DISTANCE } });
  };
}

/** The part of the panel's pixels in which the hidden one shows. */
export function wrongFraction({ color }: Frame): number {
  let [orange, blue] = [0, 0];
  for (let index = 0; index < color.length; index += 4) {
    const warmth = color[index] - color[index + 2];
    if (warmth > 64) orange++;
    else if (warmth < -64) blue++;
  }
  return orange / Math.max(1, orange + blue);
}
