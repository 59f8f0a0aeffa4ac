import { viewOf } from './bytes.js';
import { runCodec } from './codecs/run-codec.js';
import { cutShort, explainFailure, readOrCutShort, unsupported } from './errors.js';
import type { Decode } from './types.js';

/** Where the header says how the first level is stored. */
const [VULKAN_FORMAT, LEVEL_OFFSET, LEVEL_LENGTH, LEVEL_INFLATED_LENGTH] = [12, 80, 88, 96];

export const decodeKtx2: Decode = async (file) => {
  const header = viewOf(file.bytes);
  const [offset, length, inflatedLength] = readOrCutShort('KTX2', () =>
    [LEVEL_OFFSET, LEVEL_LENGTH, LEVEL_INFLATED_LENGTH].map((at) => Number(header.getBigUint64(at, true))),
  );
  if (offset + length > file.bytes.length) throw cutShort('KTX2');
  const vulkanFormat = header.getUint32(VULKAN_FORMAT, true);
  const pixels = file.width * file.height;
  const cost = { scratch: pixels * 5 + inflatedLength, effort: pixels * 2 + inflatedLength };
  return runCodec('basis', file, cost).catch((cause: unknown) => {
    file.budget.check(cause);
    if (vulkanFormat === 0) throw explainFailure('KTX2', cause);
    throw unsupported('KTX2', `holds Vulkan format ${vulkanFormat} in place of Basis Universal data`);
  });
};
