// Small files for each of the decoders that load on first use.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { NodeIO } from '@gltf-transform/core';
import { EXTMeshoptCompression, KHRDracoMeshCompression } from '@gltf-transform/extensions';
import encodeWebp, { init } from '@jsquash/webp/encode.js';
import { MeshoptEncoder } from 'meshoptimizer/encoder';
import { quadGlb } from './quad-model.js';

const require = createRequire(import.meta.url);

export async function dracoQuad(): Promise<Uint8Array> {
  const draco = require('draco3d') as { createEncoderModule(): Promise<unknown> };
  const io = new NodeIO().registerExtensions([KHRDracoMeshCompression]);
  io.registerDependencies({ 'draco3d.encoder': await draco.createEncoderModule() });
  const document = await io.readBinary(await quadGlb());
  document.createExtension(KHRDracoMeshCompression).setRequired(true);
  return io.writeBinary(document);
}

export async function meshoptQuad(): Promise<Uint8Array> {
  await MeshoptEncoder.ready;
  const io = new NodeIO().registerExtensions([EXTMeshoptCompression]);
  io.registerDependencies({ 'meshopt.encoder': MeshoptEncoder });
  const document = await io.readBinary(await quadGlb());
  document.createExtension(EXTMeshoptCompression).setRequired(true);
  return io.writeBinary(document);
}

export const solid = (width: number, height: number, rgba: number[]): Uint8Array<ArrayBuffer> =>
  Uint8Array.from({ length: width * height * 4 }, (_, i) => rgba[i % 4]);

/** 3×2. */
export async function solidWebp(rgba: number[], lossless: boolean): Promise<Uint8Array> {
  const wasm = readFileSync(require.resolve('@jsquash/webp/codec/enc/webp_enc_simd.wasm'));
  await (init as (module: WebAssembly.Module) => Promise<unknown>)(await WebAssembly.compile(wasm));
  const image = { width: 3, height: 2, data: new Uint8ClampedArray(solid(3, 2, rgba)) } as ImageData;
  return new Uint8Array(await encodeWebp(image, { lossless: Number(lossless), quality: 100 }));
}

/** 4×4: one UASTC block in its mode for a single colour. */
export function solidKtx2([r, g, b, a]: number[]): Uint8Array {
  const words = (...values: number[]) => new Uint8Array(Uint32Array.from(values).buffer);
  const [descriptorAt, descriptorBytes, blockAt] = [104, 44, 160];
  const block = 0x17n | (BigInt(r + g * 2 ** 8 + b * 2 ** 16 + a * 2 ** 24) << 5n);
  return Buffer.concat([
    Buffer.from('\xabKTX 20\xbb\r\n\x1a\n', 'latin1'),
    words(0, 1, 4, 4, 0, 0, 1, 1, 0), // Format, type size, width, height, depth, layers, faces, levels, compression.
    words(descriptorAt, descriptorBytes, 0, 0, 0, 0, 0, 0),
    words(blockAt, 0, 16, 0, 16, 0),
    words(descriptorBytes, 0, 0x280002, 0x0201a6, 0x0303, 16, 0, 0x037f0000, 0, 0, 0xffffffff), // UASTC, sRGB, RGBA.
    new Uint8Array(blockAt - descriptorAt - descriptorBytes),
    new Uint8Array(BigUint64Array.of(block, 0n).buffer),
  ]);
}
