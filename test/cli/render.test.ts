import { decode } from 'fast-png';
import { type RenderModelOptions, loadEnvironment, renderModel } from 'rastrum/loaders';
import { describe, expect, it } from 'vitest';
import { withMark } from '../../src/cli/mark.js';
import { radiance, runRow } from '../loaders/panoramas.js';
import { quadGlb, redAboveBlue } from '../loaders/quad-model.js';
import { readPicture, stagedGlb, variedGltf } from '../loaders/staged-model.js';
import { openFolder } from './command.js';

const TRIANGLE = 'v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nusemtl paint\nf 1/1 2/1 3/1\n';
const PAINTED = `mtllib paint.mtl\n${TRIANGLE}`;

describe('rastrum render', () => {
  it('writes a transparent 800x600 picture named after the model', async () => {
    const { run, read, list } = openFolder({ 'a model.glb': await quadGlb() });
    expect(run('render', ['a model.glb'])).toMatchObject({ status: 0, stdout: '', stderr: '' });
    const { width, height, data } = decode(read('a model.png'));
    expect([width, height, data[3], data[(300 * 800 + 400) * 4 + 3]]).toEqual([800, 600, 0, 255]);
    expect(list()).toEqual(['a model.glb', 'a model.png']);
  });

  it('takes the name of a variant, and never replaces the texture of another', () => {
    const { run } = openFolder({ 'm.gltf': variedGltf('m.png'), 'm.png': redAboveBlue() });
    expect(run('render m.gltf --size 8x8 --variant navy -o navy.png')).toMatchObject({ status: 0, stderr: '' });
    expect(run('render m.gltf --size 8x8 --variant teal -o teal.png').stderr).toMatch(/'teal'.*'navy', 'pale pink'/);
    expect(run('render m.gltf --size 8x8').stderr).toMatch(/m.png is read by m.gltf/);
  });

  it('lights a batch with a panorama as the library does', async () => {
    const [glb, hdr] = [await quadGlb(), radiance(8, 2, [...runRow(130), ...runRow(126)])];
    const { run, read } = openFolder({ 'a.glb': glb, 'b.glb': glb, 'sky.hdr': hdr });
    const { status, stderr } = run('render a.glb b.glb --size 16x16 --environment sky.hdr --environment-rotation -90');
    expect([status, stderr]).toEqual([0, '']);
    const environmentMap = await loadEnvironment(hdr);
    const png = await renderModel(glb, { width: 16, height: 16, environmentMap, environmentRotation: -Math.PI / 2 });
    expect([read('a.png'), read('b.png')]).toEqual([withMark(png), withMark(png)]);
  });

  it.each([
    ['--environment gone.hdr', 'gone.hdr: no such file'],
    ['--environment m.png', 'm.png is read by --environment'],
    ['--environment m.png --lights file', 'cannot be used with --lights file'],
    ['--background environment', 'needs --environment'],
    ['--environment-rotation 0', 'needs --environment'],
  ])('says what is wrong with %s', async (flags, cause) => {
    const { run, read } = openFolder({ 'm.glb': await quadGlb(), 'm.png': redAboveBlue() });
    const { status, stderr } = run(`render m.glb --size 8x8 ${flags}`);
    expect([status, stderr]).toEqual([1, expect.stringMatching(`^error: .*${cause}.*\n$`)]);
    expect(read('m.png')).toEqual(Buffer.from(redAboveBlue()));
  });

  it.each<[string, RenderModelOptions]>([
    [
      '--view top --up z --background #00ff00 --samples 1',
      { view: 'top', up: 'z', background: [0, 1, 0, 1], samples: 1 },
    ],
    ['--projection cabinet --lights file --exposure 3', { projection: 'cabinet', lights: 'file', exposure: 3 }],
    ['--eye -1,2,4 --target 0,.5,0 --fov 90', { eye: [-1, 2, 4], target: [0, 0.5, 0], fovY: Math.PI / 2 }],
    ['--camera 0 --animation slide --time 1 --shading normals', { camera: 0, time: 1, shading: 'normals' }],
    ['--four-views --style wireframe', { layout: 'four-view', style: 'wireframe' }],
    ['--stereo red-cyan --threads 3', { layout: 'red-cyan' }],
    ['--depth', { shading: 'depth', samples: 1, background: [0, 0, 0, 1] }],
  ])('draws %s as the library does', async (flags, options) => {
    const glb = await stagedGlb();
    const { run, read } = openFolder({ 'm.glb': glb });
    expect(run(`render m.glb --size 64x48 ${flags}`)).toMatchObject({ status: 0, stderr: '' });
    const plain = { width: 64, height: 48, threads: 1 };
    expect(read('m.png').equals(withMark(await renderModel(glb, { ...plain, ...options })))).toBe(true);
    expect(read('m.png').equals(withMark(await renderModel(glb, plain)))).toBe(false);
  });

  it('numbers the frames of a turntable, and reports an empty one', async () => {
    const { run, list } = openFolder({ 'm.glb': await quadGlb() });
    const stderr = 'warning: m.glb: nothing was drawn in frame 1\n';
    expect(run('render m.glb --size 8x8 --turntable 2 -o new/turn.png')).toMatchObject({ status: 0, stderr });
    expect(list('new')).toEqual(['turn-000.png', 'turn-001.png']);
  });

  it('goes on past bad files with a line each, and keeps equal names apart', async () => {
    const bad = {
      'page.glb': '<html>\nNot found</html>',
      'other.glb': '{ "name": "something else" }',
      'half.glb': (await quadGlb()).subarray(0, 300),
      'bare.glb': await quadGlb(({ node }) => node.setMesh(null)),
      'index.glb': await quadGlb(({ primitive }) => primitive.getIndices()?.setScalar(0, 4)),
    };
    const glb = await quadGlb();
    const files = { ...bad, 'a/m.glb': glb, 'b/M.glb': glb, 'm-2.glb': glb };
    const { run, read, list } = openFolder({ ...files, 'out/half.png': 'earlier' });
    const { status, stderr } = run('render --size 8x8 -o out --force absent.glb', Object.keys(files));
    expect(status).toBe(1);
    expect(stderr.trimEnd().split('\n')).toEqual([
      'error: absent.glb: no such file',
      ...[
        /page.glb: .*(HTML|web page)/,
        /other.glb: .*glTF/,
        /half.glb: .*(cut short|truncated)/,
        /bare.glb: .*nothing to draw/,
        /index.glb: .*index.* 4/,
      ].map((cause) => expect.stringMatching(cause) as unknown),
      expect.stringMatching(/^warning: b\/M.glb: .*M-3.png$/),
    ]);
    expect(list('out')).toEqual(['M-3.png', 'half.png', 'm-2.png', 'm.png']);
    expect(String(read('out/half.png'))).toBe('earlier');
  });

  it.each(['m.obj', 'm.obj --style wireframe', 'other/m.glb m.obj'])(
    'keeps the texture when given %s',
    async (args) => {
      const { run, read } = openFolder({
        'm.obj': PAINTED,
        'paint.mtl': 'newmtl paint\nmap_Kd m.png',
        'm.png': redAboveBlue(),
        'other/m.glb': await quadGlb(),
      });
      const { status, stderr } = run(`render --size 8x8 ${args}`);
      expect([status, stderr]).toEqual([1, expect.stringContaining('m.png is read by m.obj')]);
      expect(read('m.png').equals(redAboveBlue())).toBe(true);
    },
  );

  it('reads outside the folder only when allowed, and replaces its earlier output', () => {
    const { run, read } = openFolder({
      'in/m.obj': `mtllib ../paint.mtl\n${TRIANGLE}`,
      'paint.mtl': 'newmtl paint\nKd 1 0 0',
    });
    const line = 'render in/m.obj --size 16x16 --view front --shading unlit';
    expect(run(line).stderr).toContain('--allow-outside');
    expect(run(`${line} --allow-outside`)).toMatchObject({ status: 0, stderr: '' });
    expect(readPicture(read('m.png')).at(3, 12)).toEqual([255, 0, 0, 255]);
  });

  it('shows a progress bar on a terminal, and erases it', () => {
    const { run } = openFolder({ 'a.obj': TRIANGLE, 'b.obj': TRIANGLE });
    const terminal = "data:text/javascript,process.stderr.isTTY=true;process.env.TERM='xterm'";
    const { stderr } = run('render a.obj b.obj --size 8x8 --threads 1', [], ['--import', terminal]);
    expect(stderr).toContain('[##########----------] 1/2 b.obj');
    expect(stderr.endsWith('\r\x1b[K')).toBe(true);
  });

  it.each([
    ['--size 0x5', /--size/],
    ['--size 1000000x10', /width.*16384/],
    ['--background mauve', /--background/],
    ['--view sideways', /--view.*isometric/],
    ['--projection fisheye', /--projection.*cabinet/],
    ['--view isometric --projection cabinet', /only one of them/],
    ['--samples 2', /--samples/],
    ['--threads 0', /--threads/],
    ['--eye 1,,2', /three numbers/],
    ['--camera 0 --fov 30', /--camera.*--fov/],
    ['--camera 0', /m.glb: there is no camera '0'; the model has none/],
    ['m.glb', /must be a folder/],
    ['-o m.glb', /must end in \.png/],
    ['-o m.glb/out.png', /m.glb\/out.png: a file is in the way/],
  ])('refuses %s in one line', async (flags, message) => {
    const { run, read, list } = openFolder({ 'm.glb': await quadGlb(), 'out.png': 'earlier' });
    const { status, stderr } = run(`render m.glb --size 8x8 --threads 1 -o out.png ${flags}`);
    expect([status, stderr.trimEnd().split('\n')]).toEqual([1, [expect.stringMatching(message)]]);
    expect([list(), String(read('out.png'))]).toEqual([['m.glb', 'out.png'], 'earlier']);
  });

  it('has examples in its help', () => {
    expect(openFolder({}).run('render --help').stdout).toMatch(/Examples:\n {2}rastrum render/);
  });
});
