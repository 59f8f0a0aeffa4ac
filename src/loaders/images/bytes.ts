export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export const hasSignature = (bytes: Uint8Array, text: string, offset = 0): boolean =>
  [...text].every((character, i) => bytes[offset + i] === character.charCodeAt(0));
