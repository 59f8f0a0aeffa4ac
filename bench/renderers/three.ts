// Renders a glTF file with three.js on SwiftShader: physically based and multisampled.
import {
  DirectionalLight,
  Matrix4,
  Mesh,
  MeshPhysicalMaterial,
  NeutralToneMapping,
  PerspectiveCamera,
  WebGLRenderer,
} from 'three';
import { GLTFLoader } from 'three/examples/jsm/loaders/GLTFLoader.js';
import type { Drawer, Vec3 } from '../job.js';
import type { Shot } from '../shot.js';
import { openSwiftShader, webGlDrawer } from './webgl.js';

export interface Sun {
  towardsLight: Vec3;
  intensity: number;
}

/** Rastrum does not draw these layers, so three.js is not made to pay for them. */
const WITHOUT_LAYERS = { transmission: 0, clearcoat: 0, sheen: 0, iridescence: 0, anisotropy: 0, dispersion: 0 };

export async function openThree(url: string, shot: Shot, { towardsLight, intensity }: Sun): Promise<Drawer> {
  const { scene } = await new GLTFLoader().loadAsync(url);
  scene.traverse((object) => {
    if (object instanceof Mesh && object.material instanceof MeshPhysicalMaterial)
      object.material.setValues(WITHOUT_LAYERS);
  });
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
