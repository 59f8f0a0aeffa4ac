// Chromium with one WebGL or another.
import type { Peer } from '../renderers/webgl.js';
import { SWIFTSHADER_FLAGS, launchChromium } from './chromium.js';

export type Implementation = 'Rastrum' | Peer;

const FLAGS: Record<Implementation, string[]> = {
  Rastrum: ['--disable-3d-apis'],
  llvmpipe: ['--use-gl=angle', '--use-angle=gl-egl', '--ignore-gpu-blocklist'],
  SwiftShader: SWIFTSHADER_FLAGS,
};

/** Mesa draws in software with no display, and malloc keeps freed memory, which spares the peers page faults. */
const ENVIRONMENT = {
  EGL_PLATFORM: 'surfaceless',
  LIBGL_ALWAYS_SOFTWARE: '1',
  MALLOC_TRIM_THRESHOLD_: '2147483647',
  MALLOC_MMAP_THRESHOLD_: '33554432',
  // Mesa keeps compiled shaders on disk, outside the browser's profile, so a first frame would depend on earlier runs.
  MESA_SHADER_CACHE_DISABLE: process.env.MESA_SHADER_CACHE_DISABLE ?? 'true',
};

/** For Rastrum the browser has no WebGL, and a page must be given the fallback script. */
export const launchWith = (implementation: Implementation) => launchChromium(FLAGS[implementation], ENVIRONMENT);
