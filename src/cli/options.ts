// Parsers of the options' text, and the timer behind --timeout.
import { InvalidArgumentError } from 'commander';

export interface Size {
  width: number;
  height: number;
}

const MAX_SIDE = 16384;
const DECIMAL = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

function refuse(expected: string): never {
  throw new InvalidArgumentError(`Expected ${expected}.`);
}

const toNumber = (text: string): number => (DECIMAL.test(text.trim()) ? Number(text) : NaN);

export function parseSize(text: string): Size {
  const match = /^([1-9]\d*)x([1-9]\d*)$/i.exec(text) ?? refuse('a width and a height, such as 800x600');
  const [width, height] = [Number(match[1]), Number(match[2])];
  return Math.max(width, height) <= MAX_SIDE ? { width, height } : refuse(`a width and a height up to ${MAX_SIDE}`);
}

export function parseBackground(text: string): number[] | 'environment' {
  if (text === 'environment') return text;
  if (text === 'transparent') return [0, 0, 0, 0];
  if (!/^#[\da-f]{6}$/i.test(text)) refuse("'#rrggbb', transparent or environment");
  const channel = (at: number) => parseInt(text.slice(at, at + 2), 16) / 255;
  return [channel(1), channel(3), channel(5), 1];
}

export function parseSamples(text: string): 1 | 4 {
  if (text !== '1' && text !== '4') refuse('1 or 4');
  return text === '1' ? 1 : 4;
}

export function parseDepthBits(text: string): 8 | 16 {
  if (text !== '8' && text !== '16') refuse('8 or 16');
  return text === '8' ? 8 : 16;
}

export function wholeNumber(min: number, max = Infinity): (text: string) => number {
  const expected = max === Infinity ? `a whole number, ${min} or more` : `a whole number from ${min} to ${max}`;
  return (text) => (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max ? Number(text) : refuse(expected));
}

export function parseAmount(text: string): number {
  const amount = toNumber(text);
  return amount >= 0 && amount < Infinity ? amount : refuse('a number, 0 or more');
}

export function parsePositive(text: string): number {
  const amount = toNumber(text);
  return amount > 0 && amount < Infinity ? amount : refuse('a number above 0');
}

/** Gives bytes. */
export const parseMegabytes = (text: string): number => parsePositive(text) * 2 ** 20;

export function parsePointSize(text: string): number {
  const size = toNumber(text);
  return size >= 0.01 && size <= 1024 ? size : refuse('pixels, from 0.01 to 1024');
}

export function parseDegrees(text: string): number {
  const degrees = toNumber(text);
  return degrees > 0 && degrees < 180 ? degrees : refuse('degrees, above 0 and below 180');
}

export function parseAngle(text: string): number {
  const degrees = toNumber(text);
  return Number.isFinite(degrees) ? degrees : refuse('a number of degrees');
}

export function parsePoint(text: string): number[] {
  const point = text.split(',').map(toNumber);
  return point.length === 3 && point.every(Number.isFinite) ? point : refuse('three numbers, such as 2,1.5,-3');
}

/** Timers count in 31 bits. */
const LONGEST_MS = 2 ** 31 - 1;

/** Gives `work` a signal that aborts after so many seconds, or none. */
export async function withTimeout<Result>(
  seconds: number | undefined,
  work: (signal: AbortSignal | undefined) => Promise<Result>,
): Promise<Result> {
  if (seconds === undefined) return work(undefined);
  const controller = new AbortController();
  const abort = () => controller.abort(new Error(`timed out after ${seconds} s (--timeout)`));
  const timer = setTimeout(abort, Math.min(seconds * 1000, LONGEST_MS));
  try {
    return await work(controller.signal);
  } finally {
    clearTimeout(timer);
  }
}
