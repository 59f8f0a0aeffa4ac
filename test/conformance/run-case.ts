// Compiles and draws one case, and judges it by its pixels.
import type { NamedAttribute, Program, Rasterizer } from 'rastrum';
import { ShaderError, compileProgram } from 'rastrum/glsl';
import { type ShaderCase, type Value, rowCount, rowOf } from './cases.js';
import { POSITION, type Variant, columnsOf, referenceOf, variantsOf } from './programs.js';

export interface Outcome {
  passed: boolean;
  /** For each variant, why it failed, or why it was rightly refused. */
  notes: string[];
}

const CORNERS = [-1, -1, 0, 1, -1, 0, -1, 1, 0, 1, 1, 0];

function attributesFor(values: Value[], variant: Variant, row: number): Record<string, NamedAttribute> {
  const attributes: Record<string, NamedAttribute> = { [POSITION]: { size: 3, data: CORNERS } };
  for (const value of values.filter(({ role }) => role === 'input')) {
    const [components, columns] = [rowOf(value, row), columnsOf(value)];
    const size = components.length / columns;
    for (let column = 0; column < columns; column++) {
      const vector = components.slice(column * size, (column + 1) * size);
      const name = variant.attributeOf(value) + (columns > 1 ? `[${column}]` : '');
      attributes[name] = { size, data: [vector, vector, vector, vector].flat() };
    }
  }
  return attributes;
}

function uniformsFor(values: Value[], row: number): Record<string, number[]> {
  return Object.fromEntries(
    values
      .filter(({ role }) => role !== 'input')
      .map((value) => [value.role === 'output' ? referenceOf(value) : value.name, rowOf(value, row)]),
  );
}

/** Throws unless every row of values paints the whole frame white. */
async function drawRows(raster: Rasterizer, program: Program, variant: Variant, values: Value[]): Promise<void> {
  for (let row = 0; row < rowCount(values); row++) {
    const attributes = attributesFor(values, variant, row);
    const mesh = raster.createMesh({ mode: 'triangle-strip', positions: CORNERS, attributes });
    try {
      raster.clear({ color: [0, 0, 1, 1] });
      raster.draw(mesh, { program, uniforms: uniformsFor(values, row) });
      const { color } = await raster.finish();
      const wrong = color.findIndex((byte, i) => byte !== 255 && i % 4 < 3);
      if (wrong < 0) continue;
      const pixel = color.subarray(wrong & ~3, (wrong & ~3) + 4).join(' ');
      const shown = values.map((value) => `${value.name} = ${rowOf(value, row).join(' ')}`).join('; ');
      throw new Error(`row ${row + 1} of ${rowCount(values)} drew ${pixel}, not white (${shown})`);
    } finally {
      mesh.dispose();
    }
  }
}

async function runVariant(raster: Rasterizer, { expectation, values }: ShaderCase, variant: Variant): Promise<Outcome> {
  let program: Program | undefined;
  try {
    program = await compileProgram(raster, { vertex: variant.vertex, fragment: variant.fragment, strict: true });
    if (expectation === 'refused') return { passed: false, notes: [`${variant.label}: was accepted`] };
    if (expectation === 'draws') await drawRows(raster, program, variant, values);
    return { passed: true, notes: [] };
  } catch (error) {
    if (!(error instanceof ShaderError))
      return { passed: false, notes: [`${variant.label}: ${error instanceof Error ? error.message : String(error)}`] };
    const note = `${variant.label}: ${error.reason} (${error.stage} line ${error.line}: ${error.sourceLine.trim()})`;
    return { passed: expectation === 'refused', notes: [note] };
  } finally {
    program?.dispose();
  }
}

/** A case passes only if all of its variants do. */
export async function runCase(raster: Rasterizer, shaderCase: ShaderCase): Promise<Outcome> {
  const outcomes: Outcome[] = [];
  for (const variant of variantsOf(shaderCase)) outcomes.push(await runVariant(raster, shaderCase, variant));
  const passed = outcomes.every((outcome) => outcome.passed);
  return { passed, notes: outcomes.filter((outcome) => outcome.passed === passed).flatMap(({ notes }) => notes) };
}
