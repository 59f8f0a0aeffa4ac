import { Draw, Program, ProgramStage } from '../../layout';
import { frame } from '../../workspace';

/** The host finds this thread's instance of the program's module, and calls one stage. Nonzero means a loop ran out. */
@external('host', 'runProgram')
declare function runProgram(
  program: Program,
  stage: ProgramStage,
  uniforms: usize,
  inputs: usize,
  count: i32,
  positions: usize,
  varyings: usize,
): i32;

export function runStage(
  draw: Draw,
  stage: ProgramStage,
  inputs: usize,
  count: i32,
  positions: usize = 0,
  varyings: usize = 0,
): void {
  if (frame.isHalted) return;
  if (runProgram(changetype<Program>(draw.program), stage, draw.uniforms, inputs, count, positions, varyings))
    frame.isHalted = true;
}
