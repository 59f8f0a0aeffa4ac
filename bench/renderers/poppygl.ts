// Renders a glTF file with poppygl. Its defaults are its fastest settings: Lambert, one sample, back faces culled.
import { readFile } from 'node:fs/promises';
import { pathToFileURL } from 'node:url';
import {
  createSceneFromGLTF,
  loadGLTFWithResourcesFromURL,
  renderGLTFToPNGFromURL,
  renderSceneFromGLTF,
} from 'poppygl';
import type { Drawer } from '../job.js';
import type { Shot } from '../shot.js';

export type PoppyglShot = Omit<Shot, 'camera'>;

/** Not a `Response`, whose first use would add the loading of Node's HTTP client to poppygl's start-up. */
async function fetchImpl(url: string) {
  const { buffer, byteOffset, byteLength } = await readFile(new URL(url));
  const bytes = buffer.byteLength === byteLength ? buffer : buffer.slice(byteOffset, byteOffset + byteLength);
  return { ok: true, status: 200, statusText: 'OK', arrayBuffer: async () => bytes };
}

function optionsFor({ width, height, eye, target, fovDegrees }: PoppyglShot) {
  return { width, height, camPos: eye, lookAt: target, fov: fovDegrees };
}

export async function openPoppygl(file: string, shot: PoppyglShot): Promise<Drawer> {
  const loaded = await loadGLTFWithResourcesFromURL(pathToFileURL(file).href, { fetchImpl });
  const scene = createSceneFromGLTF(loaded.gltf, loaded.resources);
  let pixels: ArrayLike<number> = [];
  return {
    drawFrame: () => void (pixels = renderSceneFromGLTF(scene, optionsFor(shot)).bitmap.data),
    readColor: () => new Uint8Array(pixels),
  };
}

export function renderPngWithPoppygl(file: string, shot: PoppyglShot): Promise<Uint8Array> {
  return renderGLTFToPNGFromURL(pathToFileURL(file).href, { ...optionsFor(shot), fetchImpl });
}
