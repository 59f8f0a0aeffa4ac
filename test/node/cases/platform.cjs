// What a library finds after `rastrum/node`. The same cases run in plain Node, and in each test runner with each DOM.
/* global test, document, window, fetch, Request, Image, ImageData, OffscreenCanvas, Blob, Worker, XMLHttpRequest */
/* global ResizeObserver, AbortController, Event, createImageBitmap, requestAnimationFrame, URL, process */
const assert = require('node:assert');
const { resolve } = require('node:path');
const { pathToFileURL } = require('node:url');

const same = (actual, expected) => assert.strictEqual(JSON.stringify(actual), JSON.stringify(expected));
const next = (target, type) => new Promise((done) => target.addEventListener(type, done));
const TEXELS = [200, 100, 50, 7, 0, 0, 255, 255];

async function loadImage(src) {
  const image = Object.assign(new Image(), { src });
  await next(image, 'load');
  return image;
}

function upload(source) {
  const gl = document.createElement('canvas').getContext('webgl2');
  const [texture, texels] = [gl.createTexture(), new Uint8Array(source.width * source.height * 4)];
  gl.bindTexture(gl.TEXTURE_2D, texture);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, gl.RGBA, gl.UNSIGNED_BYTE, source);
  gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer());
  gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, texture, 0);
  gl.readPixels(0, 0, source.width, source.height, gl.RGBA, gl.UNSIGNED_BYTE, texels);
  return [...texels];
}

function clear(canvas, ...color) {
  const gl = canvas.getContext('webgl');
  gl.clearColor(...color);
  gl.clear(gl.COLOR_BUFFER_BIT);
  return canvas;
}

const blobOf = async (address) => (await fetch(address)).blob();

test('an image has the exact bytes of its file, by any kind of address', async () => {
  const base64 = require('node:fs').readFileSync('two.png', 'base64');
  const objectUrl = URL.createObjectURL(await blobOf('two.png'));
  const paths = [
    'two.png',
    './two.png?v=2',
    '/two.png',
    resolve('two.png'),
    pathToFileURL('two.png').href,
    'a%20b/é.png',
  ];
  for (const src of [...paths, `data:image/png;base64,${base64}`, objectUrl])
    same(upload(await loadImage(src)), TEXELS);
});

test('an image tells how far it is, and shows only its last address', async () => {
  const image = document.createElement('img');
  let loads = 0;
  image.onload = () => loads++;
  image.src = 'turned.jpg';
  image.setAttribute('src', 'two.png');
  same([image.complete, image.naturalWidth], [false, 0]);
  assert.throws(() => upload(image), /has not loaded/);
  await image.decode();
  await loadImage('turned.jpg');
  same([image.complete, image.width, image.naturalHeight, loads], [true, 2, 1, 1]);
});

test('a photograph is turned as its EXIF orientation says', async () => {
  for (const picture of [await loadImage('turned.jpg'), await createImageBitmap(await blobOf('turned.jpg'))]) {
    same([picture.width, picture.height], [8, 16]);
    const texels = upload(picture);
    assert(texels[0] > 240 && texels.at(-4) < 15);
  }
});

test('an image that cannot be had fires error, and says why', async () => {
  const reasons = { 'data:,text': /not a PNG/, 'open.txt': /not a PNG/, 'none.png': /404/, '.env': /dot/ };
  for (const [src, reason] of Object.entries(reasons)) {
    const image = Object.assign(new Image(), { src });
    assert.match((await next(image, 'error')).message, reason);
    await assert.rejects(image.decode(), reason);
  }
});

test('a bitmap is cropped, flipped, scaled and premultiplied as asked', async () => {
  const blob = await blobOf('two.png');
  const straight = { premultiplyAlpha: 'none' };
  same(upload(await createImageBitmap(blob, straight)), TEXELS);
  same(upload(await createImageBitmap(blob)).slice(0, 4), [5, 3, 1, 7]);
  same(upload(await createImageBitmap(blob, 1, 0, 2, 1, straight)), [0, 0, 255, 255, 0, 0, 0, 0]);
  same(upload(await createImageBitmap(blob, { ...straight, resizeWidth: 1 })), [5, 3, 250, 131]);
  const column = new ImageData(Uint8ClampedArray.from(TEXELS), 1, 2);
  same(
    upload(await createImageBitmap(column, { ...straight, imageOrientation: 'flipY' })).slice(4),
    TEXELS.slice(0, 4),
  );
  await assert.rejects(createImageBitmap(new Blob(['no image'])), /could not be decoded/);
});

test('canvases of both kinds have WebGL, and give files of the type that is asked for', async () => {
  const element = clear(document.createElement('canvas'), 1, 0, 0, 1);
  assert.match(element.toDataURL('image/jpeg', 0.5), /^data:image\/jpeg;base64,\/9j\//);
  same(upload(await loadImage(element.toDataURL())).slice(0, 4), [255, 0, 0, 255]);
  const offscreen = clear(new OffscreenCanvas(1, 1), 0, 1, 0, 1);
  const blob = await offscreen.convertToBlob({ type: 'image/webp', quality: 1 });
  same([blob.type, upload(await createImageBitmap(blob))], ['image/webp', [0, 255, 0, 255]]);
  same(upload(offscreen.transferToImageBitmap()), [0, 255, 0, 255]);
});

test('pictures pass both ways between 2D and WebGL', async () => {
  const canvas = new OffscreenCanvas(1, 1);
  const painter = canvas.getContext('2d');
  canvas.width = 4;
  painter.drawImage(await loadImage('two.png'), -1, 0);
  painter.drawImage(clear(new OffscreenCanvas(1, 1), 0, 1, 0, 1), 1, 0);
  painter.putImageData(new ImageData(Uint8ClampedArray.of(9, 8, 7, 255), 1, 1), 2, 0);
  painter.fillStyle = 'red';
  painter.fillRect(3, 0, 1, 1);
  const expected = [0, 0, 255, 255, 0, 255, 0, 255, 9, 8, 7, 255, 255, 0, 0, 255];
  same([upload(canvas), upload(painter.getImageData(0, 0, 4, 1))], [expected, expected]);
  assert(painter.canvas === canvas && canvas.getContext('webgl') === null);
});

test('sizes follow inline styles, and observers are told', async () => {
  const box = document.body.appendChild(document.createElement('div'));
  const canvas = box.appendChild(document.createElement('canvas'));
  same(
    [canvas.clientWidth, canvas.clientHeight, box.clientWidth, box.clientHeight],
    [300, 150, window.innerWidth, 150],
  );
  box.style.cssText = 'width: 200px; height: 80px';
  canvas.style.cssText = 'width: 50%; height: 100%';
  let tell;
  const observer = new ResizeObserver(([{ contentRect }]) => tell([contentRect.width, contentRect.height]));
  const told = () => new Promise((done) => (tell = done));
  observer.observe(canvas);
  same(await told(), [100, 80]);
  box.style.width = '60px';
  same(await told(), [30, 80]);
  box.style.display = 'none';
  same(await told(), [0, 0]);
  observer.disconnect();
});

test('elements take the global events, and frames come', async () => {
  const controller = new AbortController();
  let count = 0;
  window.addEventListener('resize', () => count++, { signal: controller.signal });
  window.dispatchEvent(new Event('resize'));
  controller.abort();
  window.dispatchEvent(new Event('resize'));
  same(count, 1);
  assert((await new Promise((done) => requestAnimationFrame(done))) > 0);
});

test('fetch gives what a static server would', async () => {
  const response = await fetch(new Request('open.txt', { signal: new AbortController().signal }));
  same([response.status, response.headers.get('content-type')], [200, 'text/plain']);
  assert((await response.arrayBuffer()) instanceof ArrayBuffer);
  const part = await fetch('open.txt', { headers: { Range: 'bytes=1-2' } });
  same([part.status, await part.text()], [206, 'pe']);
  for (const missing of ['none.txt', 'a%20b']) same((await fetch(pathToFileURL('.').href + '/' + missing)).status, 404);
  const controller = new AbortController();
  controller.abort();
  await assert.rejects(fetch('open.txt', { signal: controller.signal }));
});

test('no address reaches a file outside the working folder, or a hidden one', async () => {
  const outside = pathToFileURL(process.execPath).href;
  for (const address of ['.env', '%2Eenv', '.git/config', 'to-env.txt', 'to-outside', outside])
    await assert.rejects(fetch(address), /is not read, because .* allowFolder/);
  for (const address of [process.execPath, `../../../../..${process.execPath}`, `..%2f..%2f..${process.execPath}`])
    same(
      await fetch(address).then(
        ({ ok }) => ok,
        () => false,
      ),
      false,
    );
});

test('XMLHttpRequest reads the same files', async () => {
  async function request(address, responseType = '') {
    const xhr = new XMLHttpRequest();
    xhr.open('GET', address);
    xhr.responseType = responseType;
    xhr.send();
    await new Promise((done) => (xhr.onloadend = done));
    return xhr;
  }
  const text = await request('open.txt');
  same([text.readyState, text.status, text.responseText], [XMLHttpRequest.DONE, 200, 'open']);
  assert((await request('two.png', 'arraybuffer')).response instanceof ArrayBuffer);
  same((await request('.env')).status, 0);
  same((await request(pathToFileURL('none.txt').href)).status, 404);
});

test('a worker runs from a blob, a file or a module, and pictures pass both ways', async () => {
  const script = require('node:fs').readFileSync('worker.js', 'utf8');
  const url = URL.createObjectURL(new Blob([script], { type: 'text/javascript' }));
  const workers = [
    new Worker(url),
    new Worker('worker.js'),
    new Worker(pathToFileURL('worker.js').href, { type: 'module' }),
  ];
  URL.revokeObjectURL(url);
  for (const worker of workers) {
    const bitmap = await createImageBitmap(await blobOf('two.png'), { premultiplyAlpha: 'none' });
    worker.postMessage({ bitmap }, [bitmap]);
    const { data } = await next(worker, 'message');
    same([bitmap.width, upload(data.pictures[0]), data.text], [0, TEXELS.slice(0, 4), 'open']);
    worker.terminate();
  }
});

test('a worker whose script fails says so', async () => {
  const worker = new Worker('data:text/javascript,throw new Error("on purpose")');
  assert.match((await next(worker, 'error')).message, /on purpose/);
  worker.terminate();
});

test('an image is one class, by whose name libraries know it', () => {
  same([new Image(3, 2).height, document.createElement('img') instanceof Image], [2, true]);
  same(Object.prototype.toString.call(new Image()), '[object HTMLImageElement]');
});

const workerOf = (source) => new Worker(URL.createObjectURL(new Blob([source])));

test("a worker's message has the classes of the test's own realm", async () => {
  const worker = workerOf('postMessage({ list: [new Float32Array(1)], map: new Map([[1, new ArrayBuffer(1)]]) })');
  const { list, map } = (await next(worker, 'message')).data;
  worker.terminate();
  const buffers = [list[0].buffer, map.get(1)].map((buffer) => buffer instanceof ArrayBuffer);
  same([list instanceof Array, list[0] instanceof Float32Array, ...buffers], [true, true, true, true]);
  assert((await (await fetch('two.png')).arrayBuffer()) instanceof ArrayBuffer);
});

test('a worker imports scripts from its own blobs, and from the root of the working folder', async () => {
  const worker = workerOf(
    "importScripts(URL.createObjectURL(new Blob(['self.a = ', '7'])), '/worker.js'); postMessage([a, !!onmessage])",
  );
  same((await next(worker, 'message')).data, [7, true]);
  worker.terminate();
});

test("what a worker's listener throws is an error event", async () => {
  const worker = workerOf('onmessage = () => { throw new Error("no such job") }');
  worker.postMessage(0);
  assert.match((await next(worker, 'error')).message, /no such job/);
  worker.terminate();
});

test('a module worker is one in a CommonJS package too', async () => {
  const worker = new Worker('legacy/worker.js', { type: 'module' });
  same((await next(worker, 'message')).data, 7);
  worker.terminate();
});

test('a computed style has sizes in pixels, and edges of zero', () => {
  const [outer, inner] = [document.createElement('div'), document.createElement('div')];
  [outer.style.width, inner.style.width] = ['200px', '50%'];
  document.body.appendChild(outer).append(inner);
  const style = window.getComputedStyle(inner);
  same([style.width, parseFloat(style.paddingLeft), parseFloat(style.getPropertyValue('margin-top'))], ['100px', 0, 0]);
  outer.remove();
});

test('text is drawn in the font of a FontFace, and a file that is no font says so', async () => {
  const context = document.createElement('canvas').getContext('2d');
  const face = new window.FontFace('Ours', 'url("font.ttf")');
  document.fonts.add(face);
  same(document.fonts.check('40px Ours'), false);
  await document.fonts.ready;
  same(face.status, 'loaded');
  context.font = '40px Ours';
  // A mock's context counts letters.
  if (!context.__getEvents) same(Math.round(context.measureText('\uea60\uea61').width), 80);
  await assert.rejects(new window.FontFace('Bad', 'url(two.png)').load(), /Bad did not load: the file is not a font/);
});
