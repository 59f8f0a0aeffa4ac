// three.js: a ray-marched 3D texture, the layers of a 2D array texture, and a clipped solid capped by stencil.
import * as THREE from 'three';
import type { Playing } from '../support/playing.js';
import { dimples, flower, hue, marble, pixels, tiles, type Pattern } from '../support/pixels.js';
import { times } from '../support/random.js';
import { stage } from '../support/three.js';
import { march, slice, vertexShader } from '../support/volume-shaders.js';

export default async function setUp(canvas: HTMLCanvasElement): Promise<Playing> {
  const { renderer, camera, scene, add } = stage(canvas, [0, 1, 7.5], [0, 0, 0], { stencil: true });
  renderer.localClippingEnabled = true;
  scene.background = new THREE.Color(0x161b26);
  add(new THREE.HemisphereLight(0xffffff, 0x303040, 1.2), 0, 1, 0);
  add(new THREE.DirectionalLight(0xffffff, 2), 2, 5, 4);
  const smooth = { minFilter: THREE.LinearFilter, magFilter: THREE.LinearFilter, needsUpdate: true };
  const shaded = (fragmentShader: string, map: THREE.Texture, layer = 0) =>
    new THREE.ShaderMaterial({
      vertexShader,
      fragmentShader,
      uniforms: { map: { value: map }, layer: { value: layer } },
    });

  const voxels = Uint8Array.from({ length: 64 ** 3 }, (_, i) => {
    const [x, y, z] = [i & 63, (i >> 6) & 63, i >> 12].map((n) => (n - 31.5) / 4);
    const gyroid = Math.sin(x) * Math.cos(y) + Math.sin(y) * Math.cos(z) + Math.sin(z) * Math.cos(x);
    return 255 * Math.exp(-3 * gyroid ** 2) * (1 - THREE.MathUtils.smoothstep(Math.hypot(x, y, z), 6, 7.9));
  });
  const volume = Object.assign(new THREE.Data3DTexture(voxels, 64, 64, 64), smooth, { format: THREE.RedFormat });
  const haze = Object.assign(shaded(march, volume), { transparent: true, premultipliedAlpha: true });
  add(new THREE.Mesh(new THREE.BoxGeometry(), haze), -2.1, 0.7, 0).scale.setScalar(3.7);

  const rings =
    (i: number): Pattern =>
    (u, v) =>
      hue(i / 4 + (i + 1) * Math.hypot(u - 0.5, v - 0.5));
  const petals: Pattern = (u, v) => (flower(u, v)[3] > 0.5 ? [1, 0.8, 0.2] : [0.1, 0.3, 0.2]);
  const layers = [tiles, marble, dimples, petals, ...times(4, rings)].flatMap((pattern) => [...pixels(64, pattern)]);
  const stack = Object.assign(new THREE.DataArrayTexture(new Uint8Array(layers), 64, 64, 8), smooth);
  for (let i = 0; i < 8; i++)
    add(new THREE.Mesh(new THREE.PlaneGeometry(), shaded(slice, stack, i)), 1.15 * i - 4, -2, 0);

  // Back faces count up and front faces down, so the stencil is not zero where the plane is inside the solid.
  const plane = new THREE.Plane(new THREE.Vector3(0.15, -0.1, -1).normalize(), -0.3);
  const knot = new THREE.TorusKnotGeometry(1, 0.36, 200, 32);
  const part = (geometry: THREE.BufferGeometry, material: THREE.Material, renderOrder: number) =>
    Object.assign(add(new THREE.Mesh(geometry, material), 2.2, 0.6, 0), { renderOrder });
  const counting = {
    clippingPlanes: [plane],
    colorWrite: false,
    depthWrite: false,
    depthTest: false,
    stencilWrite: true,
  };
  part(
    knot,
    new THREE.MeshBasicMaterial({ ...counting, side: THREE.BackSide, stencilZPass: THREE.IncrementWrapStencilOp }),
    1,
  );
  part(knot, new THREE.MeshBasicMaterial({ ...counting, stencilZPass: THREE.DecrementWrapStencilOp }), 1);
  const inside = { color: 0xff3355, stencilWrite: true, stencilFunc: THREE.NotEqualStencilFunc };
  const cap = part(new THREE.PlaneGeometry(5, 5), new THREE.MeshStandardMaterial(inside), 2);
  plane.projectPoint(cap.position.clone(), cap.position);
  cap.lookAt(cap.position.clone().sub(plane.normal));
  part(knot, new THREE.MeshStandardMaterial({ color: 0x50c8b0, roughness: 0.35, clippingPlanes: [plane] }), 3);

  return { canvas, drawFrame: () => renderer.render(scene, camera) };
}
