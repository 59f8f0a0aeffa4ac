// Importance-samples the studio or a panorama. Each sample is a directional light with a shadow map.
import type { Core } from '../../../device/core.js';
import { cos, sin } from '../../../common/trigonometry.js';
import type { Vector3 } from '../../../viewing/vectors.js';
import type { EnvironmentMap } from '../../graph/types.js';

const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;
const MOST_COLUMNS = 256;
const STUDIO_COLUMNS = 64;
/** This share of the samples is spread evenly, so that the side away from a sun has its occlusion too. */
const EVEN_SHARE = 0.6;

export interface SkySample {
  towards: Vector3;
  /** Its solid angle over π, and its radiance. */
  size: number;
  brightness: number;
}

/** `across` and `down` run from 0 to 1 over an equirectangular image. */
function directionAt(across: number, down: number): Vector3 {
  const [azimuth, sinTheta] = [(across - 0.5) * 2 * Math.PI, sin(down * Math.PI)];
  return [cos(azimuth) * sinTheta, cos(down * Math.PI), sin(azimuth) * sinTheta];
}

/** The fractional index at which the running sum of `terms` reaches this share of their total. */
function invertCdf(terms: ArrayLike<number>, total: number, share: number): number {
  let [index, left] = [0, share * total];
  while (index < terms.length - 1 && left >= terms[index]) left -= terms[index++];
  return index + Math.min(left / terms[index], 0.999);
}

const sumOf = (terms: Iterable<number>): number => [...terms].reduce((sum, term) => sum + term, 0);

export class Sky {
  static ofStudio(core: Core): Sky {
    const [columns, rows] = [STUDIO_COLUMNS, STUDIO_COLUMNS / 2];
    const at = (column: number, row: number) => directionAt((column + 0.5) / columns, (row + 0.5) / rows);
    return new Sky(columns, rows, (column, row) => core.measureStudio(...at(column, row)));
  }

  static ofMap({ width, height, data }: EnvironmentMap): Sky {
    const [columns, rows] = [MOST_COLUMNS, MOST_COLUMNS / 2];
    const spanOf = (cell: number, cells: number, size: number): number[] => {
      const first = Math.floor((cell * size) / cells);
      return [first, Math.max(first + 1, Math.floor(((cell + 1) * size) / cells))];
    };
    return new Sky(columns, rows, (column, row) => {
      const [[left, right], [top, bottom]] = [spanOf(column, columns, width), spanOf(row, rows, height)];
      let sum = 0;
      for (let y = top; y < bottom; y++)
        for (let at = (y * width + left) * 3; at < (y * width + right) * 3; at++)
          if (data[at] > 0) sum += Math.min(data[at], 1e20);
      return sum / (3 * (right - left) * (bottom - top));
    });
  }

  private readonly brightness: number[][];
  /** The solid angle of one cell of each row. */
  private readonly cellSizes: number[];
  /** How likely a sample is to lie in each cell, and in each row. */
  private readonly pdf: number[][];
  private readonly marginalPdf: number[];

  private constructor(columns: number, rows: number, brightnessAt: (column: number, row: number) => number) {
    const heightOf = (row: number): number => cos((row * Math.PI) / rows);
    this.cellSizes = Array.from(
      { length: rows },
      (_, row) => ((heightOf(row) - heightOf(row + 1)) * 2 * Math.PI) / columns,
    );
    this.brightness = this.cellSizes.map((_, row) =>
      Array.from({ length: columns }, (_, column) => brightnessAt(column, row)),
    );
    const power = sumOf(this.brightness.map((cells, row) => sumOf(cells) * this.cellSizes[row])) || 1;
    this.pdf = this.brightness.map((cells, row) =>
      cells.map((light) => (EVEN_SHARE / (4 * Math.PI) + ((1 - EVEN_SHARE) * light) / power) * this.cellSizes[row]),
    );
    this.marginalPdf = this.pdf.map(sumOf);
  }

  /** A Fibonacci lattice, warped by the inverse of the distribution. */
  sample(count: number): SkySample[] {
    const { pdf, marginalPdf } = this;
    const total = sumOf(marginalPdf);
    return Array.from({ length: count }, (_, index) => {
      const down = invertCdf(marginalPdf, total, (index + 0.5) / count);
      const row = Math.floor(down);
      const across = invertCdf(pdf[row], marginalPdf[row], (index * GOLDEN_RATIO) % 1);
      const column = Math.floor(across);
      return {
        towards: directionAt(across / pdf[row].length, down / pdf.length),
        size: (this.cellSizes[row] * total) / (pdf[row][column] * count * Math.PI),
        brightness: this.brightness[row][column],
      };
    });
  }
}
