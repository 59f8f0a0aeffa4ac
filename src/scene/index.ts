export { applyAnimation } from './graph/animation.js';
export { attachControls, type ControlSurface, type Controls, type ControlsOptions } from './controls/controls.js';
export { fourViews, mirrorCamera, stereoViews } from './rendering/layouts.js';
export { axesGeometry, gridGeometry, wireBoxGeometry } from './shapes/line-shapes.js';
export { sceneBounds, scenePoints } from './graph/measure.js';
export { nodeCamera } from './graph/node-camera.js';
export { SceneNode, type SceneNodeOptions } from './graph/node.js';
export { pick, type Hit } from './picking/pick.js';
export type { RenderOptions, Renderer, Style, View } from './rendering/render-types.js';
export { createRenderer } from './rendering/renderer.js';
export { boxGeometry, planeGeometry, sphereGeometry, torusGeometry } from './shapes/shapes.js';
export type {
  AnimationChannel,
  AnimationClip,
  EnvironmentMap,
  Lens,
  Light,
  Material,
  MaterialMap,
  Part,
  Shading,
  Skin,
} from './graph/types.js';
