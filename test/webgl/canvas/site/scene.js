// A shadowed, physically based scene in three.js.
import * as THREE from '../../../../node_modules/three/build/three.module.js';

export function drawScene(canvas, { shadows = true } = {}) {
  const renderer = new THREE.WebGLRenderer({ canvas, antialias: true });
  renderer.shadowMap.enabled = shadows;
  renderer.toneMapping = THREE.ACESFilmicToneMapping;

  const knot = new THREE.Mesh(
    new THREE.TorusKnotGeometry(0.7, 0.25, 96, 16),
    new THREE.MeshPhysicalMaterial({ color: 0xd2452d, roughness: 0.35, clearcoat: 1 }),
  );
  knot.position.y = 1.3;
  const floor = new THREE.Mesh(new THREE.BoxGeometry(8, 0.1, 8), new THREE.MeshStandardMaterial({ color: 0xcccccc }));
  const sun = new THREE.DirectionalLight(0xffffff, 3);
  sun.position.set(3, 6, 2);
  knot.castShadow = floor.receiveShadow = sun.castShadow = true;

  const scene = new THREE.Scene().add(knot, floor, sun, new THREE.HemisphereLight(0xbbddff, 0x443322));
  scene.background = new THREE.Color(0x203040);
  const camera = new THREE.PerspectiveCamera(40, canvas.width / canvas.height);
  camera.position.set(0, 3.5, 6);
  camera.lookAt(0, 0.9, 0);
  renderer.render(scene, camera);
  return renderer;
}
