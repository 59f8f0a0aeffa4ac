import { isError } from '../common/realm.js';
import { withoutSecrets } from './sources/references.js';

/** A URL, or a file's extension with a query. Punctuation at its end is the sentence's. */
const URL_IN_TEXT = /(?:https?:\/\/|\.\w+\?)[^\s"]*[^\s":;,)]/gi;

const hideSecrets = (text: string): string => text.replace(URL_IN_TEXT, withoutSecrets);

/** Puts text on one line, with no URL's secrets, and keeps a file's control characters away from terminals. */
export const oneLine = (text: string): string =>
  hideSecrets(text)
    .replace(/\s*\p{Cc}[\s\p{Cc}]*/gu, ' ')
    .trim();

export const causeOf = (error: unknown): string => oneLine(isError(error) ? error.message : String(error));

/** One line that starts with the file's name. */
export function errorAbout(name: string, error: unknown): Error {
  const cause = causeOf(error);
  return new Error(cause.startsWith(`${name}: `) ? cause : `${oneLine(name)}: ${cause}`, { cause: error });
}

/** Quotes a piece of a file, however long, for a message. */
export function quote(text: string): string {
  const shown = hideSecrets(text);
  return `"${shown.length > 60 ? `${shown.slice(0, 60)}…` : shown}"`;
}
