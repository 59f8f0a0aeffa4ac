import * as THREE from 'three';

export function createScene(canvas: HTMLCanvasElement): (seconds: number) => void {
  const renderer = new THREE.WebGLRenderer({ canvas, antialias: true });
  renderer.shadowMap.enabled = true;
  const camera = new THREE.PerspectiveCamera(35, canvas.width / canvas.height, 1, 50);
  camera.position.set(0, 4.5, 9);
  camera.lookAt(0, 0.8, 0);

  const scene = new THREE.Scene();
  scene.background = new THREE.Color(0x1c1f26);
  const sun = new THREE.DirectionalLight(0xfff0dd, 2.5);
  sun.position.set(-3, 7, 4);
  sun.castShadow = true;
  scene.add(sun, new THREE.HemisphereLight(0xcfe0ff, 0x403028, 1.2));

  const table = new THREE.Group();
  scene.add(table);
  function add(geometry: THREE.BufferGeometry, color: THREE.ColorRepresentation) {
    const mesh = new THREE.Mesh(geometry, new THREE.MeshStandardMaterial({ color, roughness: 0.35 }));
    mesh.castShadow = mesh.receiveShadow = true;
    table.add(mesh);
    return mesh;
  }
  add(new THREE.CylinderGeometry(3.4, 3.4, 0.2, 64), 0x8892a6).position.y = -0.1;
  const knot = add(new THREE.TorusKnotGeometry(0.85, 0.28, 160, 20), 0xf2a541);
  knot.position.y = 1.7;
  for (let i = 0; i < 12; i++) {
    const block = add(new THREE.BoxGeometry(0.55, 0.55, 0.55), new THREE.Color().setHSL(i / 12, 0.55, 0.45));
    block.position.setFromCylindricalCoords(2.6, (i * Math.PI) / 6, 0.275);
  }

  return (seconds) => {
    table.rotation.y = seconds / 4;
    knot.rotation.x = seconds / 2;
    renderer.render(scene, camera);
  };
}
