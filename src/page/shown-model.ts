// The model on show, with what the view changes in it: which way it stands, its pose and its lights.
import { type AnimationClip, type Bounds, type Light, type Rasterizer } from 'rastrum';
import { type Renderer, SceneNode, type View, applyAnimation, nodeCamera } from 'rastrum';
import { Pace, type Steps } from '../common/pace.js';
import {
  type Model,
  type ModelSource,
  loadModel,
  nameOfModel,
  stratifiedSample,
  warningsTo,
} from '../loaders/index.js';
import { dimLights } from '../picture/dim-lights.js';
import { explainEmptyModel } from '../picture/empty-model.js';
import { boxCorners, extentOfPoints } from '../picture/extent.js';
import { checkVariant, choose, chooseCamera } from '../picture/options.js';
import { extentOfBulk } from '../picture/survey/strays.js';
import { chooseUp } from '../picture/survey/up-axis.js';
import { uprightMatrix } from '../picture/views.js';
import { boundsInSteps, pointsInSteps } from '../scene/graph/measure.js';
import type { OpenOptions, Showable, ViewSettings } from './types.js';

const POSES_MEASURED = 12;
const LANDMARKS = 500;
/** Stands for a scene that has nothing in it yet. */
const UNIT_BOX: Bounds = { min: [-1, -1, -1], max: [1, 1, 1] };

/** A model's bounds, over the whole of its animation. */
export interface ModelExtent {
  clip: AnimationClip | undefined;
  bounds: Bounds;
  /** Of its bounding sphere. */
  center: number[];
  radius: number;
  /** Some of its vertices, as they lie when the clip starts. */
  landmarks: ArrayLike<number>[];
}

type Mode = NonNullable<ViewSettings['lights']>;

/** Switches a scene's own lights off, or dims them, and puts them back. */
class Lights {
  private mode: Mode = 'file';
  private originals = new Map<SceneNode, Light>();

  constructor(private readonly mayBeDimmed: boolean) {}

  async switchTo(
    mode: Mode,
    raster: Rasterizer,
    renderer: Renderer,
    scene: SceneNode,
    view: View,
    signal: AbortSignal,
  ): Promise<void> {
    if (mode === this.mode && (mode !== 'file' || this.originals.size === 0)) return;
    this.restore();
    if (mode === 'studio' || (mode === 'auto' && this.mayBeDimmed)) {
      for (const node of scene.traverse()) if (node.light) this.originals.set(node, node.light);
      if (mode === 'auto') await dimLights(raster, renderer, scene, view, signal);
      else for (const node of this.originals.keys()) node.light = undefined;
    }
    this.mode = mode;
  }

  restore(): void {
    for (const [node, light] of this.originals) node.light = light;
    this.originals = new Map();
    this.mode = 'file';
  }
}

export class ShownModel {
  readonly lights: Lights;
  extent!: ModelExtent;
  private readonly uprightRoot = new SceneNode();
  private restorePose = (): void => {};

  constructor(
    readonly model: Model,
    wasLoaded: boolean,
  ) {
    this.lights = new Lights(wasLoaded);
  }

  /** What is drawn. */
  get root(): SceneNode {
    return this.model.scene.parent === this.uprightRoot ? this.uprightRoot : this.model.scene;
  }

  /** Refuses settings that name what the model does not have. */
  check(settings: ViewSettings): void {
    // A scene that is built in code lists no variants.
    if (this.model.variants.length > 0) checkVariant(this.model.variants, settings.variant);
    this.clipFor(settings);
    const camera = this.cameraFor(settings);
    if (camera) nodeCamera(camera);
  }

  cameraFor({ camera }: ViewSettings): SceneNode | undefined {
    return camera === undefined ? undefined : chooseCamera(this.model.scene, camera);
  }

  /**
   * Rotates the model so that +y is up, as panoramas and the ground need, and measures it. It ends at the clip's start.
   */
  *arrange(settings: ViewSettings): Steps<ModelExtent> {
    const { model, uprightRoot } = this;
    this.restoreTransforms();
    const up =
      settings.up === 'auto'
        ? yield* chooseUp(model, yield* boundsInSteps(model.scene), { up: 'auto' })
        : (settings.up ?? 'y');
    if (up !== 'y') uprightRoot.add(model.scene).matrix = uprightMatrix(up);
    const clip = this.clipFor(settings);
    if (clip) this.rememberPose(clip);

    const poses: Float64Array[] = [];
    for (let pose = clip ? POSES_MEASURED : 0; pose >= 0; pose--) {
      if (clip) applyAnimation(clip, (clip.duration * pose) / POSES_MEASURED);
      poses.push(yield* pointsInSteps(this.root));
    }
    const filled = poses.filter(({ length }) => length > 0);
    if (filled.length === 0) filled.push(boxCorners([UNIT_BOX]));
    const { bounds, center } = extentOfPoints(boxCorners(filled.map((points) => extentOfPoints(points).bounds)));
    const radius = Math.max(...filled.map((points) => farthestFrom(center, points))) || 1;
    const atStart = poses.at(-1)!;
    const landmarks = stratifiedSample(atStart.length / 3, LANDMARKS).map((i) => atStart.slice(3 * i, 3 * i + 3));
    return (this.extent = { clip, bounds, center, radius, landmarks });
  }

  /** Leaves the scene as it came. */
  leave(): void {
    this.restoreTransforms();
    this.lights.restore();
  }

  private restoreTransforms(): void {
    this.restorePose();
    this.restorePose = () => {};
    if (this.root === this.uprightRoot) this.uprightRoot.remove(this.model.scene);
  }

  private clipFor({ animation }: ViewSettings): AnimationClip | undefined {
    const { animations } = this.model;
    if (animation === undefined) return animations.at(0);
    return animation === false ? undefined : choose('animation', animations, animation);
  }

  private rememberPose({ channels }: AnimationClip): void {
    const rest = channels.map(({ node, property }) => ({
      node,
      values: structuredClone({ [property]: node[property] }),
    }));
    this.restorePose = () => rest.forEach(({ node, values }) => Object.assign(node, values));
  }
}

function farthestFrom([x, y, z]: number[], points: Float64Array): number {
  let most = 0;
  for (let at = 0; at < points.length; at += 3) {
    const [across, up, deep] = [points[at] - x, points[at + 1] - y, points[at + 2] - z];
    most = Math.max(most, across * across + up * up + deep * deep);
  }
  return Math.sqrt(most);
}

export async function openModel(source: Showable, options: OpenOptions): Promise<ShownModel> {
  const given = (source instanceof SceneNode ? { scene: source } : source) as Partial<Model> | undefined;
  if (given?.scene instanceof SceneNode) {
    const { scene, format = 'gltf', up, animations = [], variants = [], warnings = [] } = given;
    return new ShownModel({ scene, format, up, animations, variants, warnings }, false);
  }
  const report = warningsTo(source as ModelSource, options);
  const model = await loadModel(source as ModelSource, options);
  const { keepStrays, camera, signal } = options;
  const onWarning = (message: string) => model.warnings.push(message);
  await new Pace(signal)
    .run(extentOfBulk(model.scene, false, { keepStrays, camera, onWarning }))
    .catch(explainEmptyModel(model, nameOfModel(source as ModelSource, options)));
  for (const warning of model.warnings) report(warning);
  return new ShownModel(model, true);
}
