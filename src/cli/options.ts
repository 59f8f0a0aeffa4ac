import { InvalidArgumentError } from 'commander';

export type Rgba = [red: number, green: number, blue: number, alpha: number];

export interface Size {
  width: number;
  height: number;
}

export function parseSize(text: string): Size {
  const match = /^([1-9]\d*)x([1-9]\d*)$/i.exec(text);
  if (!match) throw new InvalidArgumentError('Expected a width and a height, such as 800x600.');
  return { width: Number(match[1]), height: Number(match[2]) };
}

export function parseBackground(text: string): Rgba {
  if (text === 'transparent') return [0, 0, 0, 0];
  if (!/^#[\da-f]{6}$/i.test(text)) throw new InvalidArgumentError("Expected '#rrggbb' or transparent.");
  const channel = (at: number) => parseInt(text.slice(at, at + 2), 16) / 255;
  return [channel(1), channel(3), channel(5), 1];
}

export function parseSamples(text: string): 1 | 4 {
  if (text !== '1' && text !== '4') throw new InvalidArgumentError('Expected 1 or 4.');
  return text === '1' ? 1 : 4;
}

export function parseThreads(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Expected a whole number, 1 or more.');
  return Number(text);
}
