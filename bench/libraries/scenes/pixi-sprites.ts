// PixiJS on WebGL: 3,000 tinted sprites, Graphics, a stencil mask and a blur filter.
import { BlurFilter, Container, FillGradient, Graphics, Sprite, Texture, TilingSprite, WebGLRenderer } from 'pixi.js';
import type { Playing } from '../support/playing.js';
import { flower, hex, hue, marble, pixelCanvas, tiles } from '../support/pixels.js';
import { seeded, times } from '../support/random.js';

export default async function setUp(canvas: HTMLCanvasElement): Promise<Playing> {
  const { width, height } = canvas;
  const random = seeded(6);
  const renderer = new WebGLRenderer();
  await renderer.init({ canvas, width, height, background: 0x141a28, antialias: true, preserveDrawingBuffer: true });
  const stage = new Container({ scale: { x: width / 640, y: height / 360 } });
  const [petals, stone, checks] = [flower, marble, tiles].map((pattern) => Texture.from(pixelCanvas(64, pattern)));

  for (let i = 0; i < 3000; i++) {
    const [x, y] = [random(0, 640), random(0, 360)];
    const look = { tint: hex(hue(x / 900 + y / 700 + random(0, 0.15))), alpha: random(0.4, 1), rotation: random(0, 6) };
    const texture = i % 10 ? petals : stone;
    const blendMode = i < 2800 ? 'normal' : 'add';
    stage.addChild(
      new Sprite({ texture, x, y, anchor: 0.5, scale: random(0.08, i % 10 ? 0.3 : 0.14), blendMode, ...look }),
    );
  }

  const chart = stage.addChild(new Graphics({ x: 20, y: 90 }));
  chart.roundRect(0, 0, 190, 180, 14).fill({ color: 0x0b1020, alpha: 0.88 }).stroke({ color: 0xffffff, width: 2 });
  const gradient = new FillGradient({
    colorStops: [
      { offset: 0, color: 0xffd060 },
      { offset: 1, color: 0xd03070 },
    ],
  });
  times(8, () => random(25, 100)).forEach((tall, i) => chart.rect(14 + 21 * i, 166 - tall, 15, tall).fill(gradient));
  chart.moveTo(14, 55).bezierCurveTo(60, -15, 110, 100, 176, 20).stroke({ color: 0x60e0ff, width: 5, cap: 'round' });

  const star = new Graphics().star(320, 180, 7, 100, 58);
  const masked = new TilingSprite({ texture: checks, x: 215, y: 75, width: 210, height: 210, tileRotation: 0.4 });
  masked.tileScale.set(2);
  masked.mask = stage.addChild(star.fill(0xffffff));
  stage.addChild(
    masked,
    new Graphics().star(320, 180, 7, 100, 58).stroke({ color: 0xffffff, width: 4, join: 'round' }),
  );

  const blurred = stage.addChild(new Container({ x: 530, y: 180, filters: new BlurFilter({ strength: width / 128 }) }));
  blurred.addChild(new Graphics().circle(0, 0, 88).fill(0x0b1020));
  for (let i = 0; i < 6; i++) {
    const place = { x: 50 * Math.cos(i * 1.047), y: 50 * Math.sin(i * 1.047) };
    blurred.addChild(new Sprite({ texture: petals, anchor: 0.5, scale: 0.85, tint: hex(hue(i / 6)), ...place }));
  }

  return { canvas, drawFrame: () => renderer.render(stage) };
}
