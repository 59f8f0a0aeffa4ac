// Renders a glTF file with three.js on llvmpipe: physically based and multisampled, under a panorama.
import type { EnvironmentMap } from 'rastrum';
import * as THREE from 'three';
import { GLTFLoader } from 'three/examples/jsm/loaders/GLTFLoader.js';
import type { Drawer } from '../job.js';
import type { Shot } from '../shot.js';
import { openContext, webGlDrawer } from './webgl.js';

const LARGEST_HALF = 65504;

/** Half floats, as three.js's own HDR loader gives. */
function panoramaTexture({ width, height, data }: EnvironmentMap): THREE.Texture {
  const texels = new Uint16Array(width * height * 4).map((_, at) =>
    THREE.DataUtils.toHalfFloat(at % 4 === 3 ? 1 : Math.min(data[(at >> 2) * 3 + (at % 4)], LARGEST_HALF)),
  );
  return Object.assign(new THREE.DataTexture(texels, width, height, THREE.RGBAFormat, THREE.HalfFloatType), {
    mapping: THREE.EquirectangularReflectionMapping,
    colorSpace: THREE.LinearSRGBColorSpace,
    minFilter: THREE.LinearFilter,
    magFilter: THREE.LinearFilter,
    flipY: true,
    needsUpdate: true,
  });
}

export async function openThree(url: string, shot: Shot, panorama: EnvironmentMap): Promise<Drawer> {
  const scene = new THREE.Scene().add((await new GLTFLoader().loadAsync(url)).scene);
  for (const light of scene.getObjectsByProperty('isLight', true)) light.layers.disableAll();
  scene.environment = scene.background = panoramaTexture(panorama);
  // Nothing moves.
  scene.updateMatrixWorld();
  scene.matrixWorldAutoUpdate = false;

  const camera = new THREE.PerspectiveCamera();
  camera.applyMatrix4(new THREE.Matrix4().fromArray(shot.camera.view).invert());
  camera.projectionMatrix.fromArray(shot.camera.projection);

  const context = openContext('llvmpipe', shot.width, shot.height, true);
  const renderer = new THREE.WebGLRenderer({ canvas: context.canvas, context });
  renderer.toneMapping = THREE.NeutralToneMapping;
  return webGlDrawer(context, () => renderer.render(scene, camera));
}
