// What the command tells a person, on stderr.
import { isWebUrl, withoutSecrets } from '../loaders/sources/references.js';

const BAR_WIDTH = 20;
const ERASE_LINE = '\r\x1b[K';

/** A name from a file may hold line breaks, terminal escapes or marks that reverse the text. */
export function plainText(text: string): string {
  const escape = (character: string) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return text.replace(/[\p{Cc}\p{Zl}\p{Zp}\u202a-\u202e\u2066-\u2069]/gu, escape);
}

/** What to call a file or URL that was given. */
export const nameOf = (input: string): string => (isWebUrl(input) ? withoutSecrets(input) : input);

const hasBar = process.stderr.isTTY && process.env.TERM !== 'dumb';
let bar = '';

function print(line: string): void {
  process.stderr.write(`${bar && ERASE_LINE}${plainText(line)}\n${bar}`);
}

export const warn = (file: string, message: string): void => print(`warning: ${nameOf(file)}: ${message}`);

/** Prints one line, and makes the exit status non-zero. */
export function fail(error: unknown, input?: string): void {
  const file = input && nameOf(input);
  let message = error instanceof Error ? error.message : String(error);
  // The loader starts its messages with the file's path or name.
  const [subject] = message.split(': ', 1);
  if (file?.endsWith(subject) && subject !== message) message = message.slice(subject.length + 2);
  print(`error: ${file === undefined ? '' : `${file}: `}${message}`);
  process.exitCode = 1;
}

export function showProgress(done: number, total: number, file: string): void {
  if (!hasBar || total < 2) return;
  const filled = '#'.repeat(Math.floor((BAR_WIDTH * done) / total)).padEnd(BAR_WIDTH, '-');
  // A line that wraps could not be erased.
  bar = `[${filled}] ${done}/${total} ${plainText(nameOf(file))}`.slice(0, (process.stderr.columns || 80) - 1);
  process.stderr.write(ERASE_LINE + bar);
}

export function hideProgress(): void {
  if (bar) process.stderr.write(ERASE_LINE);
  bar = '';
}
