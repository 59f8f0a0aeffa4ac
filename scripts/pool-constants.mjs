// Turns the core's vector constants into loads from a pool. V8 builds a constant anew at each use, with three instructions
// that compete with the arithmetic; only zeros and all ones are cheap. It moves no load out of a loop, so that is done here.
// This works on Binaryen's text, which has one instruction on each line, indented by its depth.

const CONSTANT = /\(v128\.const i32x4 ([^)]+)\)/;
const CHEAP = /^(0x0{8} ?)+$|^(0xf{8} ?)+$/;

/** The pool lies from address `start` on, and must stay below `end`. */
export function poolConstants(text, start, end) {
  const pool = [];
  const load = (index) => `(v128.load offset=${start + 16 * index} (i32.const 0))`;
  const lines = text.split('\n');
  /** The outermost one that is open. */
  let loop;
  const parents = [];
  let header = 0;

  lines.forEach((line, at) => {
    const depth = line.search(/\S/);
    if (line.startsWith(' (func ')) header = at;
    else if (!loop && line.startsWith('(loop', depth)) loop = { at, depth, uses: new Map() };
    else if (depth === loop?.depth) {
      hoist(loop, at);
      loop = undefined;
    }

    const words = CONSTANT.exec(line)?.[1];
    parents[depth] = line;
    // V8 must see a swizzle's indices, or it clamps them each time.
    if (!words || CHEAP.test(words) || parents[depth - 1].includes('swizzle')) return;
    if (!pool.includes(words)) pool.push(words);
    if (loop) loop.uses.set(at, pool.indexOf(words));
    else lines[at] = line.replace(CONSTANT, load(pool.indexOf(words)));
  });

  function hoist({ at: first, uses }, last) {
    const names = new Map([...uses.values()].map((index) => [index, `$constant${first}.${index}`]));
    for (const [at, index] of uses) lines[at] = lines[at].replace(CONSTANT, `(local.get ${names.get(index)})`);
    for (const name of names.values()) lines[header] += ` (local ${name} v128)`;
    const loads = [...names].map(([index, name]) => `(local.set ${name} ${load(index)})`);
    const result = /\(result \w+\)/.exec(lines[first])?.[0] ?? '';
    lines[first] = `(block ${result} ${loads.join(' ')} ${lines[first]}`;
    lines[last] += ')';
  }

  const bytes = Buffer.from(Uint32Array.from(pool.flatMap((words) => words.split(' '))).buffer);
  if (start + bytes.length > end) throw new Error('The vector constants do not fit below HEAP_START');
  const data = `(data (i32.const ${start}) "${bytes.toString('hex').replace(/../g, '\\$&')}")`;
  return lines.join('\n').replace(/\)\s*$/, `${data})`);
}
