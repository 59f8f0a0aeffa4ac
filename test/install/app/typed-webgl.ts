import { encodePng } from 'rastrum';
import { createCanvas, installWebGL } from 'rastrum/webgl';

const canvas = createCanvas(16, 16, { threads: 2 });
export const gl: WebGL2RenderingContext | null = canvas.getContext('webgl2', { antialias: false });
export const png: Uint8Array = await encodePng(canvas.readFrame());

// @ts-expect-error Only WebGL 2 has this method.
canvas.getContext('webgl')?.createVertexArray();
// @ts-expect-error There is no such choice.
installWebGL({ when: 'never' });
