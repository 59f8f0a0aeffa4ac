// Exporters disagree on the units of light by factors of a thousand, so a file's lights are judged by their effect.
import type { Rasterizer, Renderer, SceneNode, View } from 'rastrum';

const PROBE_SIZE = 48;
const MOST_HALVINGS = 64;
/** In sRGB, before tone mapping: with the studio on top of this, a surface has no shading left. */
const TOO_BRIGHT = 225;
/** The share of the model that may be so bright: highlights, and what is close to a lamp. */
const ALLOWED_SHARE = 0.1;

/** Halves the scene's lights until they wash little of it out, and returns how many times. */
export async function dimLights(
  raster: Rasterizer,
  renderer: Renderer,
  scene: SceneNode,
  view: View,
  signal?: AbortSignal,
) {
  const lights = [...scene.traverse()].flatMap((node) => (node.light ? [{ node, light: node.light }] : []));
  if (lights.length === 0) return 0;

  function scaleLights(factor: number): void {
    for (const { node, light } of lights) node.light = { ...light, intensity: (light.intensity ?? 1) * factor };
  }
  const afterHalvings = (count: number) => 1 / Number(1n << BigInt(count));

  async function measure(factor: number): Promise<{ covered: number; bright: number }> {
    scaleLights(factor);
    const { color } = await renderer.render(scene, view, { environment: 0, toneMapping: false, signal });
    let [covered, bright] = [0, 0];
    for (let at = 0; at < color.length; at += 4) {
      if (color[at + 3] === 0) continue;
      covered++;
      if (Math.max(color[at], color[at + 1], color[at + 2]) >= TOO_BRIGHT) bright++;
    }
    return { covered, bright };
  }

  const { width, height } = raster;
  raster.resize(PROBE_SIZE, PROBE_SIZE);
  try {
    // What glows by itself is not the lights' doing.
    const unlit = await measure(0);
    const allowed = unlit.bright + (unlit.covered - unlit.bright) * ALLOWED_SHARE;
    let [tooFew, enough] = [0, (await measure(1)).bright <= allowed ? 0 : MOST_HALVINGS];
    while (enough - tooFew > 1) {
      const middle = (tooFew + enough) >> 1;
      if ((await measure(afterHalvings(middle))).bright <= allowed) enough = middle;
      else tooFew = middle;
    }
    scaleLights(afterHalvings(enough));
    return enough;
  } finally {
    raster.resize(width, height);
  }
}
