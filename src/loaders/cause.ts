import { isError } from '../realm.js';

/** Puts text on one line, and keeps a file's control characters away from terminals. */
export const oneLine = (text: string): string => text.replace(/\s*\p{Cc}[\s\p{Cc}]*/gu, ' ').trim();

export const causeOf = (error: unknown): string => oneLine(isError(error) ? error.message : String(error));

/** One line that starts with the file's name. */
export function errorAbout(name: string, error: unknown): Error {
  const cause = causeOf(error);
  return new Error(cause.startsWith(`${name}: `) ? cause : `${oneLine(name)}: ${cause}`, { cause: error });
}

/** Quotes a piece of a file, however long, for a message. */
export const quote = (text: string): string => `"${text.length > 60 ? `${text.slice(0, 60)}…` : text}"`;
