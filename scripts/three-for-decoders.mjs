// The parts of three.js that its panorama decoders import. Its own entry would also register itself with the page.
export * from 'three/src/constants.js';
export { DataUtils } from 'three/src/extras/DataUtils.js';
export { DataTextureLoader } from 'three/src/loaders/DataTextureLoader.js';
