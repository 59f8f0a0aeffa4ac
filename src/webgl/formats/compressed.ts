// The compressed formats, by extension. They are decoded on upload, so the device never sees a block.
import type { TexelFormat } from '../../device/index.js';
import { call } from '../api/call.js';
import { GL } from '../api/constants.js';
import { astcDecoder } from '../pixels/compressed/astc/block.js';
import { decodeBptcBytes } from '../pixels/compressed/bptc-bytes.js';
import { decodeBptcFloats } from '../pixels/compressed/bptc-floats.js';
import { decodeEacAlpha, decodeEacChannel } from '../pixels/compressed/eac.js';
import { decodeEtc2 } from '../pixels/compressed/etc2.js';
import { decodeDxt1, decodeDxt3, decodeDxt5, decodeRgtcChannel } from '../pixels/compressed/s3tc.js';
import { ALWAYS, type Compression, type Format, NEVER, extension, layoutOf } from './format.js';

type Decode = Compression['decode'];
type Entry = [
  name: number,
  kind: TexelFormat['kind'],
  channels: number,
  blockBytes: number,
  decode: Decode,
  blockSize?: number[],
];
type DecodeChannel = (bytes: Uint8Array, at: number, texels: Float32Array, channel: number, isSigned: boolean) => void;

/** A block of eight bytes for each channel. */
function channelWise(name: number, kind: 'unorm' | 'snorm', channels: number, decodeChannel: DecodeChannel): Entry {
  const decode: Decode = (bytes, at, texels) => {
    for (let channel = 0; channel < channels; channel++) {
      decodeChannel(bytes, at + 8 * channel, texels, channel, kind === 'snorm');
    }
  };
  return [name, kind, channels, 8 * channels, decode];
}

const opaqueDxt1: Decode = (bytes, at, texels) => decodeDxt1(bytes, at, texels, 255);
const cutOutDxt1: Decode = (bytes, at, texels) => decodeDxt1(bytes, at, texels, 0);
const opaqueEtc2: Decode = (bytes, at, texels) => decodeEtc2(bytes, at, texels, false);
const cutOutEtc2: Decode = (bytes, at, texels) => decodeEtc2(bytes, at, texels, true);
const etc2WithAlpha: Decode = (bytes, at, texels) => {
  decodeEtc2(bytes, at + 8, texels, false);
  decodeEacAlpha(bytes, at, texels);
};
const signedBptc: Decode = (bytes, at, texels) => decodeBptcFloats(bytes, at, texels, true);
const unsignedBptc: Decode = (bytes, at, texels) => decodeBptcFloats(bytes, at, texels, false);

const ASTC_SIZES = '4x4 5x4 5x5 6x5 6x6 8x5 8x6 8x8 10x5 10x6 10x8 10x10 12x10 12x12'.split(' ');

function astcEntries(prefix: string, firstName: number, kind: 'unorm' | 'srgb'): Record<string, Entry> {
  const entries = ASTC_SIZES.map((size, index): [string, Entry] => {
    const [width, height] = size.split('x').map(Number);
    const decode = astcDecoder(width, height, kind === 'srgb');
    return [`${prefix}_ASTC_${size}_KHR`, [firstName + index, kind, 4, 16, decode, [width, height]]];
  });
  return Object.fromEntries(entries);
}

const ASTC = 'WEBGL_compressed_texture_astc';
const BPTC = 'EXT_texture_compression_bptc';
const ETC1 = 'WEBGL_compressed_texture_etc1';
const ETC = 'WEBGL_compressed_texture_etc';

const ENTRIES: Record<string, Record<string, Entry>> = {
  WEBGL_compressed_texture_s3tc: {
    COMPRESSED_RGB_S3TC_DXT1_EXT: [0x83f0, 'unorm', 3, 8, opaqueDxt1],
    COMPRESSED_RGBA_S3TC_DXT1_EXT: [0x83f1, 'unorm', 4, 8, cutOutDxt1],
    COMPRESSED_RGBA_S3TC_DXT3_EXT: [0x83f2, 'unorm', 4, 16, decodeDxt3],
    COMPRESSED_RGBA_S3TC_DXT5_EXT: [0x83f3, 'unorm', 4, 16, decodeDxt5],
  },
  WEBGL_compressed_texture_s3tc_srgb: {
    COMPRESSED_SRGB_S3TC_DXT1_EXT: [0x8c4c, 'srgb', 3, 8, opaqueDxt1],
    COMPRESSED_SRGB_ALPHA_S3TC_DXT1_EXT: [0x8c4d, 'srgb', 4, 8, cutOutDxt1],
    COMPRESSED_SRGB_ALPHA_S3TC_DXT3_EXT: [0x8c4e, 'srgb', 4, 16, decodeDxt3],
    COMPRESSED_SRGB_ALPHA_S3TC_DXT5_EXT: [0x8c4f, 'srgb', 4, 16, decodeDxt5],
  },
  EXT_texture_compression_rgtc: {
    COMPRESSED_RED_RGTC1_EXT: channelWise(0x8dbb, 'unorm', 1, decodeRgtcChannel),
    COMPRESSED_SIGNED_RED_RGTC1_EXT: channelWise(0x8dbc, 'snorm', 1, decodeRgtcChannel),
    COMPRESSED_RED_GREEN_RGTC2_EXT: channelWise(0x8dbd, 'unorm', 2, decodeRgtcChannel),
    COMPRESSED_SIGNED_RED_GREEN_RGTC2_EXT: channelWise(0x8dbe, 'snorm', 2, decodeRgtcChannel),
  },
  [BPTC]: {
    COMPRESSED_RGBA_BPTC_UNORM_EXT: [0x8e8c, 'unorm', 4, 16, decodeBptcBytes],
    COMPRESSED_SRGB_ALPHA_BPTC_UNORM_EXT: [0x8e8d, 'srgb', 4, 16, decodeBptcBytes],
    COMPRESSED_RGB_BPTC_SIGNED_FLOAT_EXT: [0x8e8e, 'float', 3, 16, signedBptc],
    COMPRESSED_RGB_BPTC_UNSIGNED_FLOAT_EXT: [0x8e8f, 'float', 3, 16, unsignedBptc],
  },
  // ETC2 gives a meaning only to blocks that are invalid in ETC1.
  [ETC1]: { COMPRESSED_RGB_ETC1_WEBGL: [0x8d64, 'unorm', 3, 8, opaqueEtc2] },
  [ETC]: {
    COMPRESSED_R11_EAC: channelWise(0x9270, 'unorm', 1, decodeEacChannel),
    COMPRESSED_SIGNED_R11_EAC: channelWise(0x9271, 'snorm', 1, decodeEacChannel),
    COMPRESSED_RG11_EAC: channelWise(0x9272, 'unorm', 2, decodeEacChannel),
    COMPRESSED_SIGNED_RG11_EAC: channelWise(0x9273, 'snorm', 2, decodeEacChannel),
    COMPRESSED_RGB8_ETC2: [0x9274, 'unorm', 3, 8, opaqueEtc2],
    COMPRESSED_SRGB8_ETC2: [0x9275, 'srgb', 3, 8, opaqueEtc2],
    COMPRESSED_RGB8_PUNCHTHROUGH_ALPHA1_ETC2: [0x9276, 'unorm', 4, 8, cutOutEtc2],
    COMPRESSED_SRGB8_PUNCHTHROUGH_ALPHA1_ETC2: [0x9277, 'srgb', 4, 8, cutOutEtc2],
    COMPRESSED_RGBA8_ETC2_EAC: [0x9278, 'unorm', 4, 16, etc2WithAlpha],
    COMPRESSED_SRGB8_ALPHA8_ETC2_EAC: [0x9279, 'srgb', 4, 16, etc2WithAlpha],
  },
  [ASTC]: {
    ...astcEntries('COMPRESSED_RGBA', 0x93b0, 'unorm'),
    ...astcEntries('COMPRESSED_SRGB8_ALPHA8', 0x93d0, 'srgb'),
  },
};

function formatOf(extensionName: string, entry: Entry): Format {
  const [name, kind, channels, blockBytes, decode, [blockWidth, blockHeight] = [4, 4]] = entry;
  const bits = kind === 'float' ? 16 : extensionName === ETC && channels < 3 ? 11 : 8;
  const bitsOf = (channel: number) => (channel < channels ? bits : 0);
  return {
    name,
    isSized: true,
    layout: layoutOf([GL.RED, GL.RG, GL.RGB, GL.RGBA][channels - 1]),
    types: [],
    texels: { kind, bits: [bitsOf(0), bitsOf(1), bitsOf(2), bitsOf(3)] },
    depthBits: 0,
    stencilBits: 0,
    textures: extension(extensionName),
    renders: NEVER,
    filters: ALWAYS,
    compression: {
      blockWidth,
      blockHeight,
      blockBytes,
      needsWholeBlocks: ![ASTC, ETC, ETC1].includes(extensionName),
      takesSubImages: extensionName !== ETC1,
      allowsVolumes: extensionName === BPTC,
      decode,
    },
  };
}

export const COMPRESSED_FORMATS = Object.entries(ENTRIES).flatMap(([extensionName, entries]) =>
  Object.values(entries).map((entry) => formatOf(extensionName, entry)),
);

export const COMPRESSION_EXTENSIONS = Object.entries(ENTRIES).map(([name, entries]) => ({
  name,
  versions: [1, 2] as const,
  constants: Object.fromEntries(Object.entries(entries).map(([constant, entry]) => [constant, entry[0]])),
  calls: name === ASTC ? { getSupportedProfiles: call([], () => ['ldr']) } : undefined,
}));
