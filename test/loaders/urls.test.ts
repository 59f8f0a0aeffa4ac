import { inspect } from 'node:util';
import { gzipSync } from 'node:zlib';
import { loadModel, type LoadProgress } from 'rastrum/loaders';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { serve } from './local-server.js';
import { OBJ, bytesOf } from './small-files.js';

const POSITIONS = new Uint8Array(Float32Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0).buffer);
const gltfUsing = (uri: string) =>
  JSON.stringify({
    asset: { version: '2.0' },
    scenes: [{ nodes: [0] }],
    nodes: [{ mesh: 0 }],
    meshes: [{ primitives: [{ attributes: { POSITION: 0 } }] }],
    accessors: [{ bufferView: 0, componentType: 5126, count: 3, type: 'VEC3' }],
    bufferViews: [{ buffer: 0, byteLength: 36 }],
    buffers: [{ uri, byteLength: 36 }],
  });

/** Serves a model in /m/ that names one file, which is at `target` alone. Gives what was asked for after the model. */
async function loadNaming(format: 'gltf' | 'obj', reference: string, target: string, missing = 404) {
  const asked: string[] = [];
  const home = await serve(({ url = '', headers }, response) => {
    const name = reference.replace('HOST', headers.host!);
    if (url === '/m/model') return response.end(format === 'gltf' ? gltfUsing(name) : `mtllib ${name}\n${OBJ}`);
    asked.push(url);
    response.writeHead(url === target ? 200 : missing).end(format === 'gltf' ? POSITIONS : 'newmtl m');
  });
  expect((await loadModel(`${home}/m/model`)).warnings).toEqual([]);
  return asked;
}

describe('a reference', () => {
  test.each([
    ['a.bin?Signature=x%2By%2F%3D&b=c+d', '/m/a.bin?Signature=x%2By%2F%3D&b=c+d'],
    ['http://HOST/o/a%2Fb.bin?alt=media', '/o/a%2Fb.bin?alt=media'],
    ['a%2Fb%2Bc%23d%25.bin', '/m/a%2Fb%2Bc%23d%25.bin'],
    ['//HOST/x/a.bin?k=1', '/x/a.bin?k=1'],
    ['/a.bin#part', '/a.bin'],
    ['x\\é #1.bin', '/m/x/%C3%A9%20%231.bin'],
  ])('%s is asked for as it is spelled', async (uri, target) => {
    expect(await loadNaming('gltf', uri, target)).toEqual([target]);
  });

  test.each([
    ['gltf', 'A%2FB%C3%89.bin?Key=A', '/m/a%2Fb%C3%A9.bin?Key=A', 403],
    ['gltf', '100%.bin', '/m/100%25.bin', 404],
    ['gltf', 'file:///C:/work/a.bin', '/m/a.bin', 404],
    ['obj', 'A.MTL', '/m/a.mtl', 403],
    ['obj', 'a.mtl?key=%2B', '/m/a.mtl?key=%2B', 404],
    ['obj', 'a%20b.mtl', '/m/a%20b.mtl', 404],
    ['obj', 'a%20b.mtl', '/m/a%2520b.mtl', 404],
    ['obj', '//HOST/a.mtl', '/a.mtl', 404],
  ] as const)('in %s, %s is found at %s', async (format, reference, target, missing) => {
    expect((await loadNaming(format, reference, target, missing)).at(-1)).toBe(target);
  });

  test.each([
    ['a%20%23b.bin', 'a #b.bin'],
    ['a #b.bin', 'a #b.bin'],
    ['a%20b.bin', 'a%20b.bin'],
    ['a%2Bb.bin?v=2', 'a+b.bin'],
  ])('%s is the file %s', async (uri, name) => {
    expect((await loadModel({ 'a.gltf': bytesOf(gltfUsing(uri)), [name]: POSITIONS })).format).toBe('gltf');
  });
});

test('a Location in raw UTF-8 is followed, and one that leaves the web is not', async () => {
  const home = await serve(({ url }, response) => {
    const location = url === '/a' ? Buffer.from('/模型é.obj').toString('latin1') : 'data:,v';
    if (url === encodeURI('/模型é.obj')) response.end(OBJ);
    else response.writeHead(302, { location }).end();
  });
  expect((await loadModel(`${home}/a`)).format).toBe('obj');
  await expect(loadModel(`${home}/b`)).rejects.toThrow('redirected to a data: URL');
});

test('a busy server is asked once, and its answer is the error', async () => {
  let requests = 0;
  const home = await serve((_, response) => response.writeHead(503, { 'retry-after': `${++requests}` }).end());
  await expect(loadModel(`${home}/a.obj`)).rejects.toThrow('the server answered 503');
  expect(requests).toBe(1);
});

test.each(['silent', 'stalled'])('a signal ends the wait for a %s server', async (kind) => {
  const controller = new AbortController();
  let isClosed = false;
  const home = await serve((_, response) => {
    response.on('close', () => (isClosed = true));
    if (kind === 'stalled') response.write('v 0 0 0\n');
    setTimeout(() => controller.abort(new Error('stop')), 20);
  });
  await expect(loadModel(`${home}/a.obj`, { signal: controller.signal })).rejects.toThrow(/^stop$/);
  await vi.waitUntil(() => isClosed, 5000);
});

test('memoryLimit stops a body by its stated length, or as it inflates', async () => {
  const bomb = gzipSync(new Uint8Array(2 ** 25));
  const home = await serve(({ url }, response) => {
    if (url === '/gzip') response.writeHead(200, { 'content-encoding': 'gzip' }).end(bomb);
    else response.writeHead(200, { 'content-length': 2 ** 30 }).write('v');
  });
  for (const name of ['gzip', 'long'])
    await expect(loadModel(`${home}/${name}`, { memoryLimit: 2 ** 20 })).rejects.toThrow(/limit of 1 MB/);
});

test('progress has no total below what is loaded', async () => {
  // What a page sees of another origin's gzip.
  const text = `${'# padding\n'.repeat(10_000)}${OBJ}`;
  const fetch = vi
    .spyOn(globalThis, 'fetch')
    .mockResolvedValue(new Response(text, { headers: { 'content-length': '9' } }));
  onTestFinished(() => fetch.mockRestore());
  const steps: LoadProgress[] = [];
  await loadModel(await serve(() => {}), { name: 'a.obj', onProgress: (step) => steps.push(step) });
  expect(steps.at(-1)).toMatchObject({ loaded: text.length, total: undefined });
});

describe('secrets', () => {
  test("a URL's password goes to its own origin alone", async () => {
    const seen: Record<string, string | undefined> = {};
    const other = await serve(({ headers }, response) =>
      response.end(((seen.other = headers.authorization), 'newmtl m')),
    );
    const home = await serve(({ url = '', headers }, response) => {
      seen[url] = headers.authorization;
      if (url === '/a.obj') response.end(`mtllib a.mtl\n${OBJ}`);
      else response.writeHead(302, { location: other }).end();
    });
    await loadModel(`${home.replace('//', '//me:p%40ss@')}/a.obj`, { allowOutside: true });
    const basic = `Basic ${btoa('me:p@ss')}`;
    expect(seen).toStrictEqual({ '/a.obj': basic, '/a.mtl': basic, other: undefined });
  });

  test('are in no error, warning or progress', async () => {
    const other = await serve((_, response) => response.writeHead(404).end());
    const foreign = `${other.replace('//', '//me:SECRET@')}/${'long'.repeat(3)}?key=SECRET`;
    const pages: Record<string, string> = {
      '/relative.gltf': gltfUsing('gone.bin?key=SECRET'),
      '/foreign.gltf': gltfUsing(foreign),
      '/relative.obj': `mtllib gone.mtl?key=SECRET\n${OBJ}`,
      '/foreign.obj': `mtllib ${foreign}\n${OBJ}`,
      '/map.obj': `mtllib map.mtl\nusemtl m\nvt 0 0\n${OBJ.replace('1 2 3', '1/1 2/1 3/1')}`,
      '/map.mtl': `newmtl m\nmap_Kd gone.png?key=SECRET\nmap_Ke ${foreign}`,
    };
    const home = await serve(({ url = '' }, response) => {
      const path = url.split('?')[0];
      if (path === '/cut') response.destroy();
      else response.writeHead(pages[path] ? 200 : 404).end(pages[path]);
    });
    const sources = [...Object.keys(pages).slice(0, -1), '/gone', '/cut'].map(
      (path) => `${home.replace('//', '//me:SECRET@')}${path}?key=SECRET#SECRET`,
    );
    for (const source of [...sources, 'http://me:SECRET/x@[?SECRET', bytesOf(pages['/relative.gltf'])]) {
      for (const allowOutside of [false, true]) {
        const steps: LoadProgress[] = [];
        const said = await loadModel(source, { allowOutside, onProgress: (step) => steps.push(step) }).then(
          ({ warnings }) => warnings,
          (error: unknown) => [error],
        );
        expect(said).not.toEqual([]);
        expect(inspect([said, steps], { depth: 9 })).not.toMatch(/secret/i);
      }
    }
  });
});
