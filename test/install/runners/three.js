// A user's test of code that makes its own renderer. The runner's settings hold the only mention of Rastrum.
/* global expect, test, WebGL2RenderingContext */
import * as THREE from 'three';

test('three.js draws real pixels', () => {
  const renderer = new THREE.WebGLRenderer();
  renderer.setSize(16, 16);
  const camera = new THREE.PerspectiveCamera();
  camera.position.z = 4;
  const box = new THREE.Mesh(new THREE.BoxGeometry(), new THREE.MeshBasicMaterial({ color: 0x00ff00 }));
  renderer.render(new THREE.Scene().add(box), camera);

  const [gl, pixels] = [renderer.getContext(), new Uint8Array(8 * 4)];
  gl.readPixels(0, 8, 8, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
  expect([...pixels.subarray(0, 4), ...pixels.subarray(-4)]).toEqual([0, 0, 0, 255, 0, 255, 0, 255]);
  expect(gl).toBeInstanceOf(WebGL2RenderingContext);
  expect(renderer.domElement.toDataURL()).toMatch(/^data:image\/png;base64,iVBOR/);
});
