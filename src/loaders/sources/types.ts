import type { Budget } from '../budget.js';

type FileContent = ArrayBuffer | ArrayBufferView | Blob;

/**
 * A path (in a browser, a relative URL), a URL, one file's content, or a set of files: `File`s as dropped or picked, or
 * contents by relative path.
 */
export type ModelSource =
  | string
  | URL
  | FileContent
  | ArrayLike<File>
  | ReadonlyMap<string, FileContent>
  | Readonly<Record<string, FileContent>>;

export interface LoadProgress {
  /** A URL is without its password and its query. */
  file: string;
  /** In bytes. */
  loaded: number;
  /** Undefined if a server does not say, or sends more than it said. */
  total: number | undefined;
}

/** @internal */
export interface FileKind {
  /** These two are for messages. */
  noun: string;
  extensions: string;
  /** Picks the file out of a set. */
  matches: (path: string) => boolean;
}

/** @internal */
export interface SourceOptions {
  kind: FileKind;
  name: string | undefined;
  allowOutside: boolean;
  budget: Budget;
  onProgress: (progress: LoadProgress) => void;
}

/** @internal */
export interface OpenedModel {
  /** Set when opening is what tells the name. */
  name?: string;
  bytes: Uint8Array;
  /** Reads a file that the model names: by a plain path or an absolute URL, or else by a URI reference. */
  read: (reference: string, isUri: boolean) => Promise<Uint8Array>;
}
