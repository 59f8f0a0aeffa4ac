// A file's up axis: from its format, from a comment that names it, or from the default of the program that wrote it.
import type { UpAxis } from 'rastrum';
import { hasBinaryStlLength } from './detect-format.js';
import type { ModelFormat } from './types.js';

const HEAD_BYTES = 4096;
const STL_HEADER_BYTES = 80;

/** The first that matches counts. Programs whose users choose, such as MeshLab, are not here. */
const EXPORTER_DEFAULTS: [exporter: RegExp, up: UpAxis, formats?: ModelFormat[]][] = [
  // These rotate a model to y-up when they write OBJ, and only then.
  [/blender|sketchup|3ds ?max|magicavoxel/i, 'y', ['obj']],
  [/sketchup|3ds ?max|magicavoxel|rhino/i, 'z', ['stl', 'ply']],
  // Its PLY files come either way up.
  [/blender/i, 'z', ['stl']],
  [/openscad|freecad|open ?cascade|onshape|tinkercad|catia|autocad/i, 'z'],
  [/slic3r|(?:prusa|orca)slicer|bambu ?studio|\bcura\b|uranium/i, 'z'],
  [/cloudcompare|\bpdal\b|lastools|pix4d|reality ?capture/i, 'z'],
  [/autodesk maya|centimeters as units|zbrush|houdini|cinema ?4d/i, 'y'],
];

function commentsOf(format: ModelFormat, bytes: Uint8Array): string {
  const isBinaryStl = format === 'stl' && hasBinaryStlLength(bytes);
  const head = new TextDecoder().decode(bytes.slice(0, isBinaryStl ? STL_HEADER_BYTES : HEAD_BYTES));
  if (format === 'stl') return isBinaryStl ? head : head.trimStart().split(/[\r\n]/)[0];
  const comment = format === 'obj' ? /^#.*/gm : /^(?:comment(?! texturefile)|obj_info) .*/gim;
  return head.split('end_header')[0].match(comment)?.join('\n') ?? '';
}

export function statedUp(format: ModelFormat, bytes: Uint8Array): UpAxis | undefined {
  if (format === 'gltf') return 'y';
  const comments = commentsOf(format, bytes);
  const named = /\b(?:vertical|up)[ _]axis\W+?(-?[xyz])\b/i.exec(comments)?.[1];
  if (named) return named.toLowerCase() as UpAxis;
  return EXPORTER_DEFAULTS.find(
    ([exporter, , formats]) => (formats?.includes(format) ?? true) && exporter.test(comments),
  )?.[1];
}
