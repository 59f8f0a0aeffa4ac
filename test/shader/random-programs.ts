// Random fragment shaders with what the passes look for: uniform and varying conditions, counted loops, clamped factors,
// look-ups, derivatives, arrays and discards. Their results need not be defined by GLSL, only the same in every tier.

const DECLARATIONS = `
in vec2 at;
out vec4 result;
uniform sampler2D map;
uniform float numbers[6];
uniform int turns;
uniform bool yes, no;
float a, b, c, list[40];`;

export const UNIFORMS = { numbers: [0.3, 2, 0, -1.5, 1, 7], turns: 3, yes: true, no: false };

export function randomFragmentShader(next) {
  const pick = (choices) => choices[Math.floor(next() * choices.length)];
  let names = 0;

  const index = (counters, depth) => pick([...counters, 'turns', `int(${value(counters, depth)} * 3.0)`]);
  function value(counters, depth) {
    if (depth <= 0)
      return pick(['a', 'b', 'c', 'at.x', 'at.y', '0.7', 'numbers[0]', ...counters.map((i) => `float(${i})`)]);
    const x = () => value(counters, depth - 1);
    return pick([
      () => `(${x()} ${pick(['+', '-', '*'])} ${x()})`,
      () => `${pick(['sin', 'fract', 'dFdx', 'atan'])}(${x()})`,
      () => `pow(abs(${x()}), ${pick(['0.45', 'numbers[1]', 'numbers[0]'])})`,
      () => `(max(${x()} - 0.4, 0.0) * texture(map, vec2(${x()}, at.y)).g)`,
      () => `texture(map, ${pick(['at', `vec2(${x()}, ${x()})`])}).r`,
      () => `texture(map, vec2(float(${pick([...counters, 'turns'])}) * 0.13, numbers[0])).b`,
      () => `(${condition(counters, depth - 1)} ? ${x()} : ${x()})`,
      () => `mix(${x()}, cos(${x()}) + exp(a * 0.1), ${condition(counters, 0)})`,
      () => `${pick(['numbers', 'list'])}[${index(counters, depth - 1)}]`,
    ])();
  }
  function condition(counters, depth) {
    const simple = () =>
      pick([
        'yes',
        'no',
        'turns > 2',
        ...counters.map((i) => `${i} == 1`),
        ...[0.3, 0.6].map((limit) => `${value(counters, depth)} > ${limit}`),
      ]);
    return next() < 0.3 ? `(${simple()} ${pick(['&&', '||'])} ${simple()})` : simple();
  }
  function statement(counters, depth) {
    const assign = () =>
      `${pick(['a', 'b', 'c', `list[${index(counters, 0)}]`])} ${pick(['=', '+='])} ${value(counters, 2)};`;
    if (depth === 0) return assign();
    const counter = `i${names++}`;
    const limit = pick([
      'turns',
      '19',
      'int(at.x * 5.0)',
      `int(at.y * 9.0 * texture(map, vec2(float(${counter}) * 0.1)).r)`,
    ]);
    return pick([
      assign,
      () => `if (${condition(counters, 1)}) ${block(counters, depth)} else ${block(counters, depth)}`,
      () => `if (${condition(counters, 1)}) ${block(counters, depth)}`,
      () => `for (int ${counter} = 0; ${counter} < ${limit}; ${counter}++) ${block([...counters, counter], depth)}`,
      () => (counters.length > 0 ? `if (${condition(counters, 0)}) ${pick(['break', 'continue'])};` : assign()),
    ])();
  }
  const block = (counters, depth) => `{ ${statement(counters, depth - 1)}\n${statement(counters, depth - 1)} }`;

  const coverage = pick(['', '', 'if (fract(at.x * 3.0 + at.y) < 0.4) discard;', 'gl_FragDepth = at.y * 0.5;']);
  return `${DECLARATIONS}
    uint bitsOf(float x) { return isnan(x) ? 1u : floatBitsToUint(x); }
    void main() {
      ${coverage}
      a = at.x; b = at.y; c = a * b;
      ${Array.from({ length: 4 }, () => statement([], 3)).join('\n')}
      uint bits = bitsOf(a) * 31u ^ bitsOf(b) * 7u ^ bitsOf(c) ^ bitsOf(list[1] + list[3]) * 3u;
      result = vec4((uvec4(bits) >> uvec4(0, 8, 16, 24)) & 255u) / 255.0;
    }`;
}
