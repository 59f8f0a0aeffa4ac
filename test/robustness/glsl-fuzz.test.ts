import fc from 'fast-check';
import { ShaderError, compileProgram } from 'rastrum/glsl';
import { expect, it } from 'vitest';
import { openRasterizer } from '../support/render.js';
import { SHADERS, drawReference } from './reference.js';

const RUNS = Number(process.env.RASTRUM_FUZZ_RUNS ?? 300) * 4;

const SOURCE = `#define TWICE(x) ( ( x ) + ( x ) ) \n#if defined TWICE && 2 > 1 \n in vec2 at ; \n#endif \n
  struct Pair { vec2 a ; float b [ 3 ] ; } ; uniform Block { mat3 turn ; int count ; } ; out vec4 result ;
  const int N = 2 * 20 ; float table [ N ] ;
  float weigh ( inout Pair p , int i ) { if ( i > 2 ) return p . a [ i ] ; p . b [ i ] += 1.0 ; return p . b [ i / count ] ; }
  void main ( ) { Pair p = Pair ( at , float [ ] ( 1.0 , 2.0 , 3.0 ) ) ; int i = int ( at . x * 9.0 ) ;
    for ( int k = 0 ; k < 3 ; k ++ ) { table [ i * k ] = weigh ( p , i - k ) ; if ( k == i ) continue ; }
    switch ( i % 3 ) { case 0 : i <<= 2 ; case 1 : break ; default : discard ; }
    result = vec4 ( TWICE ( turn [ i ] ) * sin ( table [ i ] ) , i > 1 ? dFdx ( at . y ) : pow ( at . x , 2.0 ) ) ; }`;
const TOKENS = SOURCE.split(/ +/);
const STRANGERS = [
  '0',
  '-1',
  '2147483647',
  '4294967296',
  '1e39',
  '0x',
  '09',
  '1u',
  'true',
  'void',
  'mat4',
  'ivec3',
  'sampler2D',
  'gl_FragDepth',
  'length',
  '##',
  '#',
  '\\\n',
  '/*',
  '"',
  '\0',
  'é',
  'xyzw',
  'do',
  'const',
  'flat',
];

const edits = fc.array(
  fc.record({
    at: fc.nat(TOKENS.length - 1),
    removed: fc.nat(2),
    added: fc.array(fc.constantFrom(...TOKENS, ...STRANGERS), { maxLength: 2 }),
  }),
  { minLength: 1, maxLength: 2 },
);

it('a damaged shader is refused with a ShaderError, or draws', { timeout: 60_000 + RUNS * 50 }, async () => {
  const raster = await openRasterizer({ width: 8, height: 8 });
  const before = await drawReference(raster);
  const mesh = raster.createMesh({ positions: [-1, -1, 0, 3, -1, 0, -1, 3, 0], uvs: [0, 0, 2, 0, 0, 2] });
  const matrix = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];
  const map = raster.createTexture({ width: 1, height: 1, data: [1, 2, 3, 4] });
  let drawn = 0;
  const survives = fc.asyncProperty(edits, async (changes) => {
    const tokens = [...TOKENS];
    for (const { at, removed, added } of changes) tokens.splice(at, removed, ...added);
    const program = await compileProgram(raster, { ...SHADERS, fragment: tokens.join(' ') }).catch((error) => {
      expect(error).toBeInstanceOf(ShaderError);
    });
    if (!program) return;
    const samplers = Object.keys(program.uniforms).filter((name) => program.uniforms[name] === 'sampler2D');
    raster.draw(mesh, { program, uniforms: { matrix, ...Object.fromEntries(samplers.map((name) => [name, map])) } });
    await raster.finish().catch((error) => expect(error.message).toMatch(/budget/));
    program.dispose();
    drawn++;
  });
  await fc.assert(survives, { numRuns: RUNS });
  expect(drawn).toBeGreaterThan(RUNS / 50);
  expect((await drawReference(raster)).equals(before)).toBe(true);
});
