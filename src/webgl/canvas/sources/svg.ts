// An SVG has no pixels of its own, so its texture takes the size of its element.

/** A blob's address does not tell its type. */
const svgBlobs = new Set<string>();

export function noteBlob(url: string, { type }: Partial<Blob>): void {
  if (type?.startsWith('image/svg')) svgBlobs.add(url);
}

export function isSvg({ currentSrc: url }: HTMLImageElement): boolean {
  if (url.startsWith('data:')) return /^data:image\/svg/i.test(url);
  const requests = performance.getEntriesByName(url) as { contentType?: string }[];
  return svgBlobs.has(url) || /^[^?#]*\.svgz?([?#]|$)/i.test(url) || requests.at(-1)?.contentType === 'image/svg+xml';
}

/** Such an element reports a default size in place of the one that its file lacks, and Chromium makes no frame of it. */
export function lacksSize(image: HTMLImageElement): boolean {
  if (image.hasAttribute('width') || image.hasAttribute('height')) return false;
  try {
    new VideoFrame(image, { timestamp: 0 }).close();
    return false;
  } catch (error) {
    return (error as Error).name === 'InvalidStateError';
  }
}
