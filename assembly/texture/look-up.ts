// Where a program's look-ups come in. It asks for many quads at once, so that their chains of steps overlap.
import { LookUp, SampleKind, Texture } from '../layout';
import { Vec4 } from '../simd';
import { callReader } from './read';
import { ofQuad } from './steps';

/** Of the look-up in hand. */
export let sampleKind = SampleKind.Implicit;
export let compares = false;
let offsets = 0;

/** In texels. */
@inline export function offsetAlong(axis: i32): i32 {
  return <i8>(offsets >> (axis * 8));
}

/** `members` has a bit for each `SampleRequest` from `first` on that is wanted, and `offsetBytes` a byte for each axis. */
export function lookUp(
  texture: Texture,
  first: Vec4,
  members: u64,
  kind: SampleKind,
  isComparison: bool,
  offsetBytes: i32,
): void {
  sampleKind = kind;
  compares = isComparison;
  offsets = offsetBytes;
  const group =
    offsetBytes || kind >= SampleKind.Fetch
      ? LookUp.Other
      : kind == SampleKind.Implicit
        ? LookUp.Implicit
        : LookUp.Detailed;
  const routine = load<u32>(
    changetype<usize>(texture) + (group + i32(isComparison) * LookUp.Count) * 4,
    offsetof<Texture>('implicitRoutine'),
  );
  do {
    // Adding the lowest bit clears the run that it starts, and sets the bit after it.
    const start = <i32>ctz(members),
      carried = members + (members & -members);
    callReader(routine, texture, ofQuad(first, start), <i32>ctz(carried) - start);
    members &= carried;
  } while (members);
}
