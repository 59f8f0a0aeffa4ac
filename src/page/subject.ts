import { SceneNode, applyAnimation, fitCamera, sceneBounds, scenePoints } from 'rastrum';
import type { AnimationClip, Bounds, Hit, Light, Material, UpAxis } from 'rastrum';

const POSES_MEASURED = 12;
const tinted = (material?: Material): Material => ({
  ...material,
  emissive: [0.04, 0.16, 0.5],
  emissiveMap: undefined,
});

function unite(a: Bounds, b: Bounds): Bounds {
  const along = (value: (axis: number) => number): [number, number, number] => [value(0), value(1), value(2)];
  return { min: along((i) => Math.min(a.min[i], b.min[i])), max: along((i) => Math.max(a.max[i], b.max[i])) };
}

/** The model on show, with what the page changes in it: its stance, its pose, its lights and the picked part. */
export class Subject {
  /** Holds the model, turned so that its up is +y: that is where panoramas and the ground have theirs. */
  readonly scene: SceneNode;
  readonly cameras: SceneNode[];
  /** Of the pose in which it was opened or its clip starts, for framing. */
  bounds: Bounds;
  points: Float64Array;
  /** The room that the clip moves through, for the near and far planes. */
  reach: Bounds;
  readonly lights = new Map<SceneNode, Light>();
  private readonly poseRestorers: (() => void)[] = [];
  private removeHighlight = () => {};

  constructor(
    readonly name: string,
    scene: SceneNode,
    readonly clips: AnimationClip[],
    readonly variants: string[] = [],
  ) {
    this.scene = new SceneNode({ children: [scene] });
    this.cameras = [...scene.traverse()].filter(({ lens }) => lens);
    this.reach = this.bounds = sceneBounds(scene);
    if (!(this.bounds.min[0] <= this.bounds.max[0])) throw new Error(`${name}: there is nothing to draw`);
    this.points = scenePoints(scene);
    for (const node of scene.traverse()) if (node.light) this.lights.set(node, node.light);
    for (const node of new Set(clips.flatMap(({ channels }) => channels.map(({ node }) => node)))) {
      const { translation, rotation, scale, morphWeights, visible } = node;
      const rest = structuredClone({ translation, rotation, scale, morphWeights, visible });
      this.poseRestorers.push(() => Object.assign(node, structuredClone(rest)));
    }
  }

  /** The bounds follow when a clip is next started. */
  standOn(up: UpAxis): void {
    const { view } = fitCamera({ min: [-1, -1, -1], max: [1, 1, 1] }, { view: 'front', up });
    this.scene.matrix = [...Array.from(view).slice(0, 12).map(Math.round), 0, 0, 0, 1];
  }

  /** From the world to the coordinates of the model's file. A rotation is undone by its transpose. */
  inOwnCoordinates(point: readonly number[]): number[] {
    const turn = this.scene.worldMatrix();
    return [0, 4, 8].map((column) => point.reduce((sum, value, row) => sum + value * turn[column + row], 0));
  }

  /** Goes to the start of a clip, or without one to the rest pose. */
  startClip(clip: AnimationClip | undefined): void {
    for (const restore of this.poseRestorers) restore();
    if (clip) applyAnimation(clip, 0);
    const bounds = sceneBounds(this.scene);
    // A clip may start with everything scaled to nothing, which gives nothing to frame.
    if (bounds.min.some((low, axis) => low < bounds.max[axis]))
      [this.bounds, this.points] = [bounds, scenePoints(this.scene)];
    this.reach = this.bounds;
    if (!clip) return;
    for (let pose = POSES_MEASURED; pose >= 0; pose--) {
      applyAnimation(clip, (clip.duration * pose) / POSES_MEASURED);
      this.reach = unite(this.reach, sceneBounds(this.scene));
    }
    // Poses between the measured ones may reach further.
    const { min, max } = this.reach;
    const slack = 0.1 * Math.max(...max.map((high, axis) => high - min[axis]));
    this.reach = {
      min: [min[0] - slack, min[1] - slack, min[2] - slack],
      max: [max[0] + slack, max[1] + slack, max[2] + slack],
    };
  }

  switchLights(areOn: boolean): void {
    for (const [node, light] of this.lights) node.light = areOn ? light : undefined;
  }

  /** Tints one part, or none. The part is replaced, since other nodes may share it. */
  highlight(hit?: Hit): void {
    this.removeHighlight();
    this.removeHighlight = () => {};
    if (!hit) return;
    const { node, part: picked } = hit;
    const { parts } = node;
    const variants = Object.fromEntries(Object.entries(picked.variants ?? {}).map(([name, it]) => [name, tinted(it)]));
    node.parts = parts.map((part) => (part === picked ? { ...part, material: tinted(part.material), variants } : part));
    this.removeHighlight = () => (node.parts = parts);
  }
}
