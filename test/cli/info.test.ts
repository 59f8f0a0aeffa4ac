import { describe, expect, it } from 'vitest';
import { quadGlb } from '../loaders/quad-model.js';
import { stagedGlb, variedGltf } from '../loaders/staged-model.js';
import { openFolder } from './command.js';

describe('rastrum info', () => {
  it('describes a model as JSON', async () => {
    expect(JSON.parse(openFolder({ 'm.glb': await stagedGlb() }).run('info m.glb --json').stdout)).toMatchObject({
      format: 'gltf',
      triangles: 2,
      bounds: { min: [-1, -1, 0], max: [1, 1, 0], size: [2, 2, 0] },
      cameras: [{ name: 'ahead', type: 'orthographic' }],
      lights: [{ type: 'point' }],
      animations: [{ name: 'slide', duration: 2 }],
    });
  });

  it('lists variants, and counts their materials and textures', () => {
    const { stdout } = openFolder({ 'm.gltf': variedGltf() }).run('info m.gltf');
    expect(stdout).toContain('Materials   3\nVariants    navy\n            pale pink\nTextures    1x1\n');
  });

  it('prints names from the file as plain text', async () => {
    const glb = await quadGlb(({ document, node }) => node.setName('a\x1b[2J\nb').setCamera(document.createCamera()));
    const { stdout } = openFolder({ 'm.glb': glb }).run('info m.glb');
    expect(stdout).toContain('Triangles   2\n');
    expect(stdout).toContain('Cameras     0: a\\u001b[2J\\u000ab (perspective)\n');
  });

  it('refuses an empty file in one line', () => {
    const { status, stdout, stderr } = openFolder({ 'in/m.stl': '' }).run('info in/m.stl');
    expect([status, stdout, stderr]).toEqual([1, '', expect.stringMatching(/^error: in\/m.stl: [^:]*empty\n$/)]);
  });
});
