// Makes textures of <img> elements, loaded in the ways that pages load them. It reports the size and first texels of each.
/* global Blob, Image, addEventListener, document, fetch, location */
const gl = document.createElement('canvas').getContext('webgl2');

function upload(image, { converts = true } = {}) {
  const texture = gl.createTexture();
  gl.bindTexture(gl.TEXTURE_2D, texture);
  gl.pixelStorei(gl.UNPACK_COLORSPACE_CONVERSION_WEBGL, converts ? gl.BROWSER_DEFAULT_WEBGL : gl.NONE);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, gl.RGBA, gl.UNSIGNED_BYTE, image);
  gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer());
  gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, texture, 0);
  const texels = new Uint8Array(8);
  gl.readPixels(0, 0, 2, 1, gl.RGBA, gl.UNSIGNED_BYTE, texels);
  return [...texels];
}

/** Of an opaque image. A read leaves what lies outside the texture as it was. */
function sizeOf(image) {
  upload(image);
  return [
    [99, 1],
    [1, 99],
  ].map((strip) => {
    const texels = new Uint32Array(99);
    gl.readPixels(0, 0, ...strip, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(texels.buffer));
    return texels.indexOf(0);
  });
}

/** Calls `use` in the listener itself. */
const onLoad = (properties, use) =>
  new Promise((resolve) => {
    const image = Object.assign(new Image(), { onload: () => resolve(use(image)) }, properties);
  });

const SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="8" height="8"><path d="M0 0h8v8H0z"/></svg>';

const CASES = {
  webp: () => onLoad({ src: 'images/clear.webp' }, upload),
  async revoked() {
    const src = URL.createObjectURL(await (await fetch('images/clear.png')).blob());
    return onLoad({ src }, (image) => (URL.revokeObjectURL(src), upload(image)));
  },
  async decoded() {
    const image = new Image();
    image.setAttribute('src', 'images/clear.png?decoded');
    await image.decode();
    return upload(image);
  },
  listened: () =>
    new Promise((resolve) => {
      const image = new Image();
      image.setAttribute('src', 'images/clear.png?listened');
      image.addEventListener('load', () => resolve(upload(image)));
    }),
  cached: () => upload(Object.assign(new Image(), { src: 'images/clear.png?shown' })),
  unconverted: () => onLoad({ src: 'images/linear.png' }, (image) => upload(image, { converts: false })),
  linear: () => onLoad({ src: 'images/linear.png' }, upload),
  oddGamma: () => onLoad({ src: 'images/odd-gamma.png' }, upload),
  grey: () => onLoad({ src: 'images/grey-profile.jpg' }, (image) => upload(image, { converts: false })[0]),
  convertedGrey: () => onLoad({ src: 'images/grey-profile.jpg' }, (image) => upload(image)[0]),
  turned: () => onLoad({ srcset: 'images/turned.jpg 2x' }, sizeOf),
  svg: () =>
    onLoad({ src: URL.createObjectURL(new Blob([SVG], { type: 'image/svg+xml' })), width: 64, height: 32 }, sizeOf),
};

async function runCases() {
  const results = await new Promise((resolve) =>
    addEventListener('load', () => resolve({ shown: upload(document.querySelector('#shown')) })),
  );
  for (const [name, run] of Object.entries(CASES)) results[name] = await run();
  return results;
}

globalThis.uploaded = runCases();
const inbox = new URL(location).searchParams.get('report');
if (inbox) void globalThis.uploaded.then((results) => fetch(inbox, { method: 'POST', body: JSON.stringify(results) }));
