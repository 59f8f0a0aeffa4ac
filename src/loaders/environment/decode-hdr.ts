import type { EnvironmentMap } from 'rastrum';
import { type Cost, runCodec } from '../images/codecs/run-codec.js';
import { explainFailure, unsupported } from '../images/errors.js';
import type { ImageFile } from '../images/types.js';
import { causeOf } from '../messages.js';

const FORMATS = { exr: 'EXR', radiance: 'Radiance HDR' };

/** The libraries give four floats a texel, of which three are kept. */
export async function decodeHdr(
  codec: keyof typeof FORMATS,
  file: Omit<ImageFile, 'purpose'>,
  cost: Cost,
): Promise<EnvironmentMap> {
  const { width, height, budget } = file;
  const purpose = `the ${width}×${height} panorama`;
  budget.take(width * height * 16, purpose);
  try {
    return { width, height, data: await runCodec(codec, { ...file, purpose }, cost) };
  } catch (cause) {
    if (causeOf(cause).includes('unsupported data channels'))
      throw unsupported(FORMATS[codec], 'has neither RGB nor grey channels');
    throw explainFailure(FORMATS[codec], cause);
  }
}
