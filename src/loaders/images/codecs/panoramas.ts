import { convertLinearColorSpace } from 'hdrify/dist/color/convert.js';
import { readExr } from 'hdrify/dist/exr/readExr.js';
import { readHdr } from 'hdrify/dist/hdr/readHdr.js';

/** Packs rgba into rgb where it lies, since a panorama may take gigabytes. No light is negative or infinite. */
function dropAlpha({ data }: { data: Float32Array }): Float32Array {
  let to = 0;
  for (let from = 0; from < data.length; from++)
    if (from % 4 < 3) data[to++] = data[from] > 0 && data[from] < Infinity ? data[from] : 0;
  return data.subarray(0, to);
}

export const readExrRgb = (bytes: Uint8Array): Float32Array =>
  dropAlpha(convertLinearColorSpace(readExr(bytes), 'linear-rec709'));

export const readRadianceRgb = (bytes: Uint8Array): Float32Array => dropAlpha(readHdr(bytes));
