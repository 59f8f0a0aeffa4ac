// Renders a glTF file with three.js on SwiftShader: physically based and multisampled.
import { DirectionalLight, Matrix4, NeutralToneMapping, PerspectiveCamera, WebGLRenderer } from 'three';
import { GLTFLoader } from 'three/examples/jsm/loaders/GLTFLoader.js';
import type { Drawer, Vec3 } from '../job.js';
import type { Shot } from '../shot.js';
import { openSwiftShader, webGlDrawer } from './webgl.js';

export interface Sun {
  towardsLight: Vec3;
  intensity: number;
}

export async function openThree(url: string, shot: Shot, { towardsLight, intensity }: Sun): Promise<Drawer> {
  const { scene } = await new GLTFLoader().loadAsync(url);
  const light = new DirectionalLight(0xffffff, intensity);
  light.position.fromArray(towardsLight);
  scene.add(light);

  const camera = new PerspectiveCamera();
  camera.applyMatrix4(new Matrix4().fromArray(shot.camera.view).invert());
  camera.projectionMatrix.fromArray(shot.camera.projection);

  const context = openSwiftShader(shot.width, shot.height, true);
  const renderer = new WebGLRenderer({ canvas: context.canvas, context });
  renderer.setClearAlpha(0);
  renderer.toneMapping = NeutralToneMapping;
  return webGlDrawer(context, () => renderer.render(scene, camera));
}
