// The code of each instruction that is not control flow.
import { type Bytes, MEMORY_FILL, Op, VectorOp } from './bytes.js';
import { Local } from './locals.js';
import type { Node } from './node.js';
import { LANE_OPERATIONS } from './operations.js';

const LANES = [0, 1, 2, 3];

type Push = (node: Node) => Bytes;

/** `push` puts a value on the stack. Returns whether the instruction leaves a result there. */
export function writeInstruction(code: Bytes, node: Node, push: Push): boolean {
  const { instruction, args } = node;
  if (instruction.kind !== 'operation' && instruction.kind !== 'select') return writeOther(code, node, push);
  for (let i = 0; i < args.length; i++) push(args[i]);
  code.vector(instruction.kind === 'operation' ? instruction.opcode : VectorOp.select);
  return true;
}

function writeOther(code: Bytes, { instruction, args }: Node, push: Push): boolean {
  const pushLane = (node: Node, lane: number) => push(node).vector(VectorOp.extractLane).byte(lane);
  switch (instruction.kind) {
    case 'laneOffsets':
      code.vectorConstant(LANES.map((lane) => lane * 4));
      return true;
    case 'shift':
      push(args[0]).integer(instruction.count).vector(VectorOp[instruction.operation]);
      return true;
    case 'eachLane':
      for (const lane of LANES) {
        for (const arg of args) pushLane(arg, lane);
        if (instruction.right !== undefined) code.integer(instruction.right);
        code.byte(LANE_OPERATIONS[instruction.operation][0]);
        if (lane === 0) code.vector(VectorOp.splat);
        else code.vector(VectorOp.replaceLane).byte(lane);
      }
      return true;
    case 'shuffle':
      push(args[0]);
      push(args[0]).vector(VectorOp.shuffle);
      for (const lane of instruction.lanes) code.bytes(LANES.map((byte) => lane * 4 + byte));
      return true;
    case 'load':
    case 'splat':
      code.get(Local[instruction.base]);
      if (args.length > 0) pushLane(args[0], 0).byte(Op.add);
      code.vector(instruction.kind === 'load' ? VectorOp.load : VectorOp.loadSplat).at(instruction.offset);
      return true;
    case 'gather':
      for (const lane of [3, 2, 1, 0]) pushLane(args[0], lane).get(Local[instruction.base]).byte(Op.add);
      code.vector(VectorOp.loadZero).at(instruction.offset);
      for (const lane of [1, 2, 3]) code.vector(VectorOp.loadLane).at(instruction.offset).byte(lane);
      return true;
    case 'store':
      code.get(Local[instruction.base]);
      push(args[0]).vector(VectorOp.store).at(instruction.offset);
      return false;
    case 'scatter':
      for (const lane of LANES) {
        pushLane(args[0], lane).get(Local[instruction.base]).byte(Op.add);
        push(args[1]).vector(VectorOp.storeLane).at(instruction.offset).byte(lane);
      }
      return false;
    case 'clear':
      code.get(Local.arrays).integer(instruction.offset).byte(Op.add).integer(0).integer(instruction.bytes);
      code.bytes([Op.bulk, MEMORY_FILL, 0]);
      return false;
    case 'table':
      for (let first = 0; first < instruction.words.length; first += 4) {
        code.get(Local.scratch).vectorConstant(LANES.map((lane) => instruction.words[first + lane] ?? 0));
        code.vector(VectorOp.store).at(instruction.offset + first * 4);
      }
      return false;
    default:
      return false;
  }
}
