// Wraps the stages' functions in a module with the imports and exports of a ProgramModule.
import { Bytes, ValueType } from './bytes.js';

/** The one function that is imported. Those of the stages come after it. */
export const LOOK_UP = 0;
/** The addresses that are imported. */
export const Global = { scratch: 0, heartbeat: 1, halt: 2 } as const;
const Signature = { lookUp: 0, stage: 1 };

const HEADER = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const Section = { types: 1, imports: 2, functions: 3, exports: 7, code: 10 };
const External = { function: 0, memory: 2, global: 3 };
const Limits = { bounded: 1, shared: 3 };
const MAX_PAGES = 65536;

/** Is told the index of its first function. `main` counts from there. */
export type StageWriter = (firstIndex: number) => { codes: Uint8Array[]; main: number };

/** The stages are by the names under which they are exported. */
export function writeModule(stages: Record<string, StageWriter>, sharedMemory: boolean): Uint8Array<ArrayBuffer> {
  const { i32, i64 } = ValueType;
  const module = new Bytes().bytes(HEADER);
  function section(id: number, entries: Bytes[]): void {
    const content = new Bytes().unsigned(entries.length);
    for (const entry of entries) content.bytes(entry.view());
    module.byte(id).sized(content.view());
  }
  const signature = (parameters: number[], results: number[]) =>
    new Bytes().byte(ValueType.function).sized(parameters).sized(results);
  const imported = (name: string, kind: number) => new Bytes().name('env').name(name).byte(kind);
  const functions: Uint8Array[] = [];
  const exports = Object.entries(stages).map(([name, write]) => {
    const firstIndex = LOOK_UP + 1 + functions.length;
    const { codes, main } = write(firstIndex);
    functions.push(...codes);
    return new Bytes()
      .name(name)
      .byte(External.function)
      .unsigned(firstIndex + main);
  });

  section(Section.types, [
    signature([i32, i32, i32, i64, i32, i32, i32], []),
    signature([i32, i64, i32, i32, i32, i32], [i32]),
  ]);
  section(Section.imports, [
    imported('memory', External.memory)
      .bytes([sharedMemory ? Limits.shared : Limits.bounded, 1])
      .unsigned(MAX_PAGES),
    ...Object.keys(Global).map((name) => imported(name, External.global).bytes([i32, 0])),
    imported('lookUp', External.function).byte(Signature.lookUp),
  ]);
  section(
    Section.functions,
    functions.map(() => new Bytes().byte(Signature.stage)),
  );
  section(Section.exports, exports);
  section(
    Section.code,
    functions.map((code) => new Bytes().sized(code)),
  );
  return module.view().slice();
}
