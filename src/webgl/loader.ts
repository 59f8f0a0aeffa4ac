// The entry of `rastrum/webgl-loader.js`. Every visitor gets it, so it imports nothing and stays under 1 kB.
import type { TrustedTypes } from '../common/platform.js';

function hasWebGL2(): boolean {
  const gl = document.createElement('canvas').getContext('webgl2');
  // Browsers allow only so many contexts.
  gl?.getExtension('WEBGL_lose_context')?.loseContext();
  return !!gl;
}

function loadFallback(tag: HTMLScriptElement): void {
  const same = (text: string): string => text;
  const rules = { createHTML: same, createScriptURL: same };
  const policy = (globalThis as TrustedTypes).trustedTypes?.createPolicy('rastrum-loader', rules) ?? rules;
  const script = document.createElement('script');
  Object.assign(script.dataset, tag.dataset);
  script.crossOrigin = tag.crossOrigin;
  script.setAttribute('nonce', tag.nonce);
  script.src = policy.createScriptURL(new URL('webgl-fallback.js', tag.src).href);
  // Only a script that the parser is waiting for can make it wait for another.
  if (tag.async || tag.defer || document.readyState !== 'loading') tag.after(script);
  else document.write(policy.createHTML(script.outerHTML));
}

const tag = document.currentScript as HTMLScriptElement;
if (tag.dataset.when === 'always' || !hasWebGL2()) loadFallback(tag);
