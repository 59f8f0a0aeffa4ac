// A tile's layers. Each sample of each quad has a stack of them, nearest first, and one more place: its draft.
// Such a sample of a quad is a "cell". Its four pixels are lanes, and each lane is sorted on its own.
import {
  Draw,
  LAYER_HEADER_BYTES,
  LAYER_PLANE_BYTES,
  LAYER_STORE_BYTES,
  LayerStore,
  MAX_LAYERS,
  Storage,
} from '../../layout';
import { QUADS_PER_TILE } from '../../quad';
import { Vec4, splat } from '../../simd';
import { frame, reserve, threadIndex } from '../../workspace';
import { attachmentAt } from '../buffers/buffers';
import { fill } from '../buffers/transfer';

export const MAX_CELLS = 4 * QUADS_PER_TILE;

/** A lane without a fragment is `NOWHERE`, and its colour is zero. */
@unmanaged
export class Layer {
  distance: v128;
  /** RGBA8 with straight alpha. */
  pixels: v128;

  /** Takes the place of `pixels` in a target of floats, which has one sample. */
  @inline get color(): Vec4 {
    return changetype<Vec4>(changetype<usize>(this) + offsetof<Layer>('pixels'));
  }


  @inline get behind(): Layer {
    return changetype<Layer>(changetype<usize>(this) + LAYER_PLANE_BYTES);
  }


  @inline get inFront(): Layer {
    return changetype<Layer>(changetype<usize>(this) - LAYER_PLANE_BYTES);
  }
}

export const FLOAT_LAYER_BYTES: usize = 16 + offsetof<Vec4>();

/** That of the tile in hand. Until it takes a fragment, a tile needs only the record. */
export let layers = changetype<LayerStore>(0);
const emptyRecord = changetype<LayerStore>(reserve(offsetof<LayerStore>()));

/** `index` counts from the frame's `firstTile`. */
export function selectLayers(index: i32): void {
  emptyRecord.draw = emptyRecord.draftDraw = null;
  layers = frame.keptLayers ? changetype<LayerStore>(frame.keptLayers + index * LAYER_STORE_BYTES) : emptyRecord;
}

/** Comes before any of the draw's fragments go in. */
export function openLayers(draw: Draw): void {
  if (!layers.draw) {
    if (!frame.keptLayers) layers = changetype<LayerStore>(draw.layerStores + threadIndex * LAYER_STORE_BYTES);
    layers.draftDraw = null;
    fill(heights(), 2 * MAX_CELLS, splat(0));
  }
  layers.draw = draw;
}


@inline export function holdsFloats(): bool {
  return attachmentAt(0).format.storage != Storage.Bytes;
}

/** A byte for each cell: the number of layers in its stack. */
@inline export function heights(): usize {
  return draftFlags() - MAX_CELLS;
}

/** A byte for each cell: whether its draft holds anything. */
@inline export function draftFlags(): usize {
  return changetype<usize>(layers) + LAYER_HEADER_BYTES - MAX_CELLS;
}


@inline export function layerAt(cell: usize, rank: i32, floats: bool): Layer {
  const plane = changetype<usize>(layers) + LAYER_HEADER_BYTES + rank * LAYER_PLANE_BYTES;
  return changetype<Layer>(plane + cell * (floats ? FLOAT_LAYER_BYTES : offsetof<Layer>()));
}


@inline export function draftAt(cell: usize, floats: bool): Layer {
  return layerAt(cell, MAX_LAYERS, floats);
}

/** A bit for each of sixteen bytes that is not zero. */
@inline export function inUse(bytes: usize): i32 {
  return i8x16.bitmask(i8x16.neg(v128.load(bytes)));
}
