/** What each library gives for a file: RGBA8, or linear rgb. */
export interface CodecResults {
  png: Uint8Array;
  jpeg: Uint8Array;
  webp: Uint8Array;
  basis: Uint8Array;
  cmyk: Uint8Array;
  exr: Float32Array;
  radiance: Float32Array;
}

export type CodecName = keyof CodecResults;

export interface Job {
  codec: CodecName;
  bytes: Uint8Array;
  compiled: WebAssembly.Module | undefined;
}

export type Reply = 'started' | { result: CodecResults[CodecName] } | { failure: string };
