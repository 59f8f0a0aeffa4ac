export const isDataUrl = (text: string): boolean => /^data:/i.test(text);

const PERCENT = 37;

function decodeBase64(text: string): Uint8Array {
  let binary: string;
  try {
    binary = atob(text.includes('%') ? decodeURIComponent(text) : text);
  } catch {
    throw new Error('a data: URL is not valid base64');
  }
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}

/** `decodeURIComponent` would refuse bytes that are not UTF-8. */
function decodePercents(text: string): Uint8Array {
  const bytes = new TextEncoder().encode(text);
  let length = 0;
  for (let i = 0; i < bytes.length; i++) {
    const digits = bytes[i] === PERCENT ? String.fromCharCode(bytes[i + 1], bytes[i + 2]) : '';
    const isEscape = /^[\da-f]{2}$/i.test(digits);
    bytes[length++] = isEscape ? parseInt(digits, 16) : bytes[i];
    if (isEscape) i += 2;
  }
  return bytes.subarray(0, length);
}

export function decodeDataUrl(url: string): Uint8Array {
  const comma = url.indexOf(',');
  if (comma < 0) throw new Error('a data: URL has no comma before its content');
  return (/;\s*base64\s*$/i.test(url.slice(0, comma)) ? decodeBase64 : decodePercents)(url.slice(comma + 1));
}
