export { applyAnimation } from './animation.js';
export { attachControls, type ControlSurface, type Controls, type ControlsOptions } from './controls.js';
export { fourViews, mirrorCamera, stereoViews } from './layouts.js';
export { axesGeometry, gridGeometry, wireBoxGeometry } from './line-shapes.js';
export { sceneBounds, scenePoints } from './measure.js';
export { nodeCamera } from './node-camera.js';
export { SceneNode, type SceneNodeOptions } from './node.js';
export { pick, type Hit } from './pick.js';
export type { RenderOptions, Renderer, Style, View } from './render-types.js';
export { createRenderer } from './renderer.js';
export { boxGeometry, planeGeometry, sphereGeometry, torusGeometry } from './shapes.js';
export type {
  AnimationChannel,
  AnimationClip,
  Lens,
  Light,
  Material,
  MaterialMap,
  Part,
  Shading,
  Skin,
} from './types.js';
