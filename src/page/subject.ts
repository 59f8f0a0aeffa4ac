// The model on show, with what the view changes in it: which way it stands, its pose and its lights.
import { type AnimationClip, type Bounds, SceneNode, applyAnimation, nodeCamera } from 'rastrum';
import { loadModel, warningsTo } from '../loaders/load-model.js';
import type { ModelSource } from '../loaders/sources/types.js';
import type { Model } from '../loaders/types.js';
import { Pace, type Steps } from '../common/pace.js';
import { checkVariant, choose, chooseCamera } from '../picture/choose.js';
import { around, cornersOf } from '../picture/extent.js';
import { chooseUp, extentOfBulk } from '../picture/survey/index.js';
import { uprightMatrix } from '../picture/upright.js';
import { boundsInSteps, pointsInSteps } from '../scene/graph/measure.js';
import { Lights } from './lights.js';
import type { OpenOptions, Showable, ViewSettings } from './types.js';

const POSES_MEASURED = 12;
/** Stands for a scene that has nothing in it yet. */
const UNIT_BOX: Bounds = { min: [-1, -1, -1], max: [1, 1, 1] };

/** The room that a model takes up, all through its animation. */
export interface Stance {
  clip: AnimationClip | undefined;
  bounds: Bounds;
  /** Of a sphere around it. */
  center: number[];
  radius: number;
}

export class Subject {
  readonly lights: Lights;
  stance!: Stance;
  private readonly stand = new SceneNode();
  private restorePose = (): void => {};

  constructor(
    readonly model: Model,
    wasLoaded: boolean,
  ) {
    this.lights = new Lights(wasLoaded);
  }

  /** What is drawn. */
  get root(): SceneNode {
    return this.model.scene.parent === this.stand ? this.stand : this.model.scene;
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

  /** Stands it upright, which is where panoramas and the ground have +y, and measures it. It is left at the clip's start. */
  *arrange(settings: ViewSettings): Steps<Stance> {
    const { model, stand } = this;
    this.stepDown();
    const up =
      settings.up === 'auto'
        ? yield* chooseUp(model, yield* boundsInSteps(model.scene), { up: 'auto' })
        : (settings.up ?? 'y');
    if (up !== 'y') stand.add(model.scene).matrix = uprightMatrix(up);
    const clip = this.clipFor(settings);
    if (clip) this.rememberPose(clip);

    const poses: Float64Array[] = [];
    for (let pose = clip ? POSES_MEASURED : 0; pose >= 0; pose--) {
      if (clip) applyAnimation(clip, (clip.duration * pose) / POSES_MEASURED);
      poses.push(yield* pointsInSteps(this.root));
    }
    const filled = poses.filter(({ length }) => length > 0);
    if (filled.length === 0) filled.push(Float64Array.from(cornersOf(UNIT_BOX).flat()));
    const { bounds, center } = around(filled.flatMap((points) => cornersOf(around(points).bounds)).flat());
    const radius = Math.max(...filled.map((points) => farthestFrom(center, points))) || 1;
    return (this.stance = { clip, bounds, center, radius });
  }

  /** Leaves the scene as it came. */
  leave(): void {
    this.stepDown();
    this.lights.restore();
  }

  private stepDown(): void {
    this.restorePose();
    this.restorePose = () => {};
    if (this.root === this.stand) this.stand.remove(this.model.scene);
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

export async function openSubject(source: Showable, options: OpenOptions): Promise<Subject> {
  const given = (source instanceof SceneNode ? { scene: source } : source) as Partial<Model> | undefined;
  if (given?.scene instanceof SceneNode) {
    const { scene, format = 'gltf', up, animations = [], variants = [], warnings = [] } = given;
    return new Subject({ scene, format, up, animations, variants, warnings }, false);
  }
  const report = warningsTo(source as ModelSource, options);
  const model = await loadModel(source as ModelSource, options);
  const { keepStrays, camera, signal } = options;
  const onWarning = (message: string) => model.warnings.push(message);
  await new Pace(signal).run(extentOfBulk(model.scene, false, { keepStrays, camera, onWarning }));
  for (const warning of model.warnings) report(warning);
  return new Subject(model, true);
}
