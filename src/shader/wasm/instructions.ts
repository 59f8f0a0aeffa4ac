// The code of each instruction that is not control flow.
import type { Address, Node } from '../ir/node.js';
import type { LaneOperation, Operation } from '../ir/operations.js';
import { type Bytes, MEMORY_FILL, Op, VectorOp } from './bytes.js';
import { Local } from './locals.js';

// prettier-ignore
const VECTOR_OPCODES: Record<Operation, number> = {
  'i32x4.eq': 55, 'i32x4.ne': 56, 'i32x4.lt_s': 57, 'i32x4.lt_u': 58, 'i32x4.gt_s': 59, 'i32x4.gt_u': 60,
  'i32x4.le_s': 61, 'i32x4.le_u': 62, 'i32x4.ge_s': 63, 'i32x4.ge_u': 64, 'f32x4.eq': 65, 'f32x4.ne': 66,
  'f32x4.lt': 67, 'f32x4.gt': 68, 'f32x4.le': 69, 'f32x4.ge': 70, 'v128.not': 77, 'v128.and': 78, 'v128.andnot': 79,
  'v128.or': 80, 'v128.xor': 81, 'f32x4.ceil': 103, 'f32x4.floor': 104, 'f32x4.trunc': 105, 'f32x4.nearest': 106,
  'i32x4.abs': 160, 'i32x4.neg': 161, 'i32x4.add': 174, 'i32x4.sub': 177, 'i32x4.mul': 181, 'i32x4.min_s': 182,
  'i32x4.min_u': 183, 'i32x4.max_s': 184, 'i32x4.max_u': 185, 'f32x4.abs': 224, 'f32x4.neg': 225, 'f32x4.sqrt': 227,
  'f32x4.add': 228, 'f32x4.sub': 229, 'f32x4.mul': 230, 'f32x4.div': 231, 'f32x4.pmin': 234, 'f32x4.pmax': 235,
  'i32x4.trunc_sat_f32x4_s': 248, 'i32x4.trunc_sat_f32x4_u': 249, 'f32x4.convert_i32x4_s': 250,
  'f32x4.convert_i32x4_u': 251,
};
const SCALAR_OPCODES: Record<LaneOperation, number> = { div_s: 0x6d, div_u: 0x6e, shl: 0x74, shr_s: 0x75, shr_u: 0x76 };

const LANES = [0, 1, 2, 3];

type Push = (node: Node, quad: number) => Bytes;

const baseOf = ({ base }: Address, quad: number): number => Local[base] + (Local[base] > Local.quad ? quad : 0);

/** For one of the quads that run in lockstep. `push` puts a value on the stack, where any result is left too. */
export function writeInstruction(code: Bytes, node: Node, quad: number, push: Push): void {
  const { instruction, args } = node;
  if (instruction.kind !== 'operation' && instruction.kind !== 'select')
    return writeOther(code, node, quad, (value) => push(value, quad));
  for (let i = 0; i < args.length; i++) push(args[i], quad);
  code.vector(instruction.kind === 'operation' ? VECTOR_OPCODES[instruction.name] : VectorOp.select);
}

function writeOther(code: Bytes, { instruction, args }: Node, quad: number, push: (node: Node) => Bytes): void {
  const pushLane = (node: Node, lane: number) => push(node).vector(VectorOp.extractLane).byte(lane);
  switch (instruction.kind) {
    case 'laneOffsets':
      code.vectorConstant(LANES.map((lane) => lane * 4));
      return;
    case 'shift':
      push(args[0]).integer(instruction.count).vector(VectorOp[instruction.operation]);
      return;
    case 'scalarized':
      for (const lane of LANES) {
        for (const arg of args) pushLane(arg, lane);
        if (instruction.right !== undefined) code.integer(instruction.right);
        code.byte(SCALAR_OPCODES[instruction.operation]);
        if (lane === 0) code.vector(VectorOp.splat);
        else code.vector(VectorOp.replaceLane).byte(lane);
      }
      return;
    case 'shuffle':
      push(args[0]);
      push(args[0]).vector(VectorOp.shuffle);
      for (const lane of instruction.lanes) code.bytes(LANES.map((byte) => lane * 4 + byte));
      return;
    case 'load':
    case 'splat':
      code.get(baseOf(instruction, quad));
      if (args.length > 0) pushLane(args[0], 0).byte(Op.add);
      code.vector(instruction.kind === 'load' ? VectorOp.load : VectorOp.loadSplat).at(instruction.offset);
      return;
    case 'gather':
      for (const lane of [3, 2, 1, 0]) pushLane(args[0], lane).get(baseOf(instruction, quad)).byte(Op.add);
      code.vector(VectorOp.loadZero).at(instruction.offset);
      for (const lane of [1, 2, 3]) code.vector(VectorOp.loadLane).at(instruction.offset).byte(lane);
      return;
    case 'store':
      code.get(baseOf(instruction, quad));
      if (args.length > 1) pushLane(args[0], 0).byte(Op.add);
      push(args[args.length - 1])
        .vector(VectorOp.store)
        .at(instruction.offset);
      return;
    case 'scatter':
      for (const lane of LANES) {
        pushLane(args[0], lane).get(baseOf(instruction, quad)).byte(Op.add);
        push(args[1]).vector(VectorOp.storeLane).at(instruction.offset).byte(lane);
      }
      return;
    case 'clear':
      code
        .get(Local.arrays + quad)
        .plus(instruction.offset)
        .integer(0)
        .integer(instruction.bytes);
      code.bytes([Op.bulk, MEMORY_FILL, 0]);
      return;
    case 'table':
      for (let first = 0; first < instruction.words.length; first += 4) {
        code.get(Local.scratch).vectorConstant(LANES.map((lane) => instruction.words[first + lane] ?? 0));
        code.vector(VectorOp.store).at(instruction.offset + first * 4);
      }
      return;
  }
}
