// What the three.js scenes share.
import * as THREE from 'three';
import { pixels, type Pattern } from './pixels.js';

export type Point = THREE.Vector3Tuple;

export function stage(
  canvas: HTMLCanvasElement,
  eye: Point,
  target: Point,
  options: THREE.WebGLRendererParameters = {},
) {
  const renderer = new THREE.WebGLRenderer({ canvas, preserveDrawingBuffer: true, ...options });
  const camera = new THREE.PerspectiveCamera(42, canvas.width / canvas.height, 0.5, 120);
  camera.position.set(...eye);
  camera.lookAt(...target);
  const scene = new THREE.Scene();
  const add = <Added extends THREE.Object3D>(object: Added, ...position: Point) => {
    object.position.set(...position);
    scene.add(object);
    return object;
  };
  return { renderer, camera, scene, add };
}

export function texture(pattern: Pattern, { repeat = 1, isColor = true } = {}) {
  const map = new THREE.DataTexture(pixels(256, pattern), 256, 256);
  map.repeat.setScalar(repeat);
  return Object.assign(map, {
    colorSpace: isColor ? THREE.SRGBColorSpace : THREE.NoColorSpace,
    wrapS: THREE.RepeatWrapping,
    wrapT: THREE.RepeatWrapping,
    magFilter: THREE.LinearFilter,
    minFilter: THREE.LinearMipmapLinearFilter,
    generateMipmaps: true,
    needsUpdate: true,
  });
}

export const floor = (size: number) => new THREE.PlaneGeometry(size, size).rotateX(-Math.PI / 2);

/** A cone 10 high, curled by six bones. */
export function tentacle(material: THREE.Material) {
  const geometry = new THREE.CylinderGeometry(0.15, 1, 10, 20, 40).translate(0, 5, 0);
  const { position } = geometry.attributes;
  const [joints, weights]: number[][] = [[], []];
  for (let i = 0; i < position.count; i++) {
    const along = THREE.MathUtils.clamp(position.getY(i) / 2, 0, 4.999);
    joints.push(Math.floor(along), Math.floor(along) + 1, 0, 0);
    weights.push(1 - (along % 1), along % 1, 0, 0);
  }
  geometry.setAttribute('skinIndex', new THREE.Uint16BufferAttribute(joints, 4));
  geometry.setAttribute('skinWeight', new THREE.Float32BufferAttribute(weights, 4));
  const mesh = new THREE.SkinnedMesh(geometry, material);
  const bones = Array.from({ length: 6 }, () => new THREE.Bone());
  bones.forEach((bone, i) => (i ? bones[i - 1] : mesh).add(bone.translateY(i ? 2 : 0)));
  mesh.bind(new THREE.Skeleton(bones));
  bones.forEach((bone, i) => (bone.rotation.z = 0.22 * i - 0.15));
  return mesh;
}

/** A sphere part of the way to two morph targets. */
export function gourd(material: THREE.Material) {
  const geometry = new THREE.SphereGeometry(2, 64, 32);
  const ribbed = geometry.clone();
  const { position, uv } = ribbed.attributes;
  for (let i = 0; i < position.count; i++) {
    const scale = 1 + 0.3 * Math.sin(uv.getX(i) * 16 * Math.PI);
    position.setXYZ(i, position.getX(i) * scale, position.getY(i), position.getZ(i) * scale);
  }
  ribbed.computeVertexNormals();
  const targets = [ribbed, geometry.clone().scale(0.7, 2, 0.7)];
  for (const name of ['position', 'normal'] as const)
    geometry.morphAttributes[name] = targets.map((t) => t.attributes[name]);
  return Object.assign(new THREE.Mesh(geometry, material), { morphTargetInfluences: [0.8, 0.5] });
}
