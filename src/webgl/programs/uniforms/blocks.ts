// The calls on uniform blocks.
import { type CallGroup, call } from '../../api/call.js';
import { GL } from '../../api/constants.js';
import { invalidEnum, invalidValue } from '../../api/errors.js';
import { GLenum, GLuint } from '../../api/idl.js';
import { MAX_UNIFORM_BUFFER_BINDINGS } from '../../buffers/buffer-object.js';
import { checkNotFreed } from '../../api/objects.js';
import type { Context } from '../../context/context.js';
import { activeAt } from '../reflection.js';
import type { Executable } from '../executable.js';
import { Program, type ProgramObject, linked, lookUpCall } from '../program-object.js';

const blockAt = (executable: Executable | null, index: number) => activeAt(executable?.blocks, index, 'uniform block');

function findBlock({ blocks }: Executable, name: string): number | undefined {
  const index = blocks.findIndex(({ layout }) => layout.name === name || layout.name === `${name}[0]`);
  return index < 0 ? undefined : index;
}

function uniformBlockBinding(context: Context, program: ProgramObject, index: number, binding: number): void {
  const block = blockAt(checkNotFreed(context, program).executable, index);
  if (binding >= MAX_UNIFORM_BUFFER_BINDINGS)
    invalidValue(`the bindings of uniform buffers end at ${MAX_UNIFORM_BUFFER_BINDINGS - 1}`);
  block.binding = binding;
}

function getActiveUniformBlockParameter(
  context: Context,
  program: ProgramObject,
  index: number,
  name: number,
): unknown {
  const executable = linked(context, program);
  const { binding, layout } = blockAt(executable, index);
  switch (name) {
    case GL.UNIFORM_BLOCK_BINDING:
      return binding;
    case GL.UNIFORM_BLOCK_DATA_SIZE:
      return layout.bytes;
    case GL.UNIFORM_BLOCK_ACTIVE_UNIFORMS:
      return layout.members.length;
    case GL.UNIFORM_BLOCK_ACTIVE_UNIFORM_INDICES: {
      const first = executable.uniforms.active.indexOf(layout.members[0]);
      return Uint32Array.from(layout.members, (_, i) => first + i);
    }
    case GL.UNIFORM_BLOCK_REFERENCED_BY_VERTEX_SHADER:
      return layout.users.includes('vertex');
    case GL.UNIFORM_BLOCK_REFERENCED_BY_FRAGMENT_SHADER:
      return layout.users.includes('fragment');
    default:
      return invalidEnum('that is no parameter of a uniform block');
  }
}

export const BLOCKS: CallGroup = {
  webgl2: {
    getUniformBlockIndex: lookUpCall(GL.INVALID_INDEX, findBlock),
    getActiveUniformBlockName: call(
      [Program, GLuint],
      (context, program, index) => blockAt(linked(context, program), index).layout.name,
      null,
    ),
    getActiveUniformBlockParameter: call([Program, GLuint, GLenum], getActiveUniformBlockParameter, null),
    uniformBlockBinding: call([Program, GLuint, GLuint], uniformBlockBinding),
  },
};
