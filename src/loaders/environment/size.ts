import { checkImageSize } from '../images/header.js';

/** 16384×8192, which takes 2 GiB while it is decoded. */
const MAX_TEXELS = 2 ** 27;

export function checkEnvironmentSize(width: number, height: number): void {
  checkImageSize(width, height);
  if (width * height > MAX_TEXELS)
    throw new RangeError(`the image is ${width}×${height}; the limit of an environment is ${MAX_TEXELS} texels`);
}
