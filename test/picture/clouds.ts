import { type ModelSource, type RenderModelOptions, renderModel } from 'rastrum/loaders';
import { decode } from 'fast-png';

/** A binary PLY file of vertices with these float properties. */
export function plyOf(rows: number[][], properties = 'x y z', comment = ''): Buffer {
  const columns = properties.split(' ').map((name) => `property float ${name}\n`);
  const header = `ply\nformat binary_little_endian 1.0\ncomment ${comment}\nelement vertex ${rows.length}\n${columns.join('')}end_header\n`;
  return Buffer.concat([Buffer.from(header), Buffer.from(Float32Array.from(rows.flat()).buffer)]);
}

/** Evenly spread over the unit sphere. */
export const ball = (count: number): number[][] =>
  Array.from({ length: count }, (_, i) => {
    const y = 1 - (2 * i + 1) / count;
    return [Math.cos(i * 2.39996) * Math.sqrt(1 - y * y), y, Math.sin(i * 2.39996) * Math.sqrt(1 - y * y)];
  });

/** Each polygon is a list of corners. */
export function objOf(polygons: number[][][], comment = ''): Buffer {
  const faces = polygons.map(
    (corners) =>
      `${corners.map((corner) => `v ${corner.join(' ')}\n`).join('')}f ${corners.map((_, i) => i - corners.length).join(' ')}\n`,
  );
  return Buffer.from(`# ${comment}\n${faces.join('')}`);
}

export async function draw(source: ModelSource, options: RenderModelOptions = {}) {
  const warnings: string[] = [];
  const onWarning = (message: string) => warnings.push(message);
  const png = await renderModel(source, { width: 64, height: 64, threads: 1, onWarning, ...options });
  const { data, channels } = decode(png);
  const pixels = Array.from({ length: data.length / channels }, (_, i) =>
    [...data.subarray(i * channels, (i + 1) * channels), 255].slice(0, 4),
  );
  return { png: Buffer.from(png).toString('base64'), drawn: pixels.filter((pixel) => pixel[3] > 0), warnings };
}
