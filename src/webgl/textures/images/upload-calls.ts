// The many overloads of texImage and texSubImage.
import { type CallGroup, call } from '../../api/call.js';
import { ArrayBufferView, GLenum, GLint, GLintptr, GLsizei, GLuint64, nullable, optional } from '../../api/idl.js';
import { type ImageSource, TexImageSource } from '../../canvas/image-source.js';
import type { Context } from '../../context/context.js';
import { type SourceArgument, readPicture, readSource } from '../../pixels/sources.js';
import { checkImageIndex } from './image-index.js';
import { texImage, texSubImage } from './upload.js';

// prettier-ignore
function image2D(
  context: Context, target: number, level: number, format: number, width: number, height: number, border: number,
  layout: number, type: number, given: SourceArgument, first?: number,
): void {
  const source = readSource(context, given);
  const index = checkImageIndex(context, target, level, false);
  texImage(context, index, format, { width, height, depth: 1 }, border, { layout, type, source, first });
}

// prettier-ignore
function image3D(
  context: Context, target: number, level: number, format: number, width: number, height: number, depth: number,
  border: number, layout: number, type: number, given: SourceArgument, first?: number,
): void {
  const source = readSource(context, given);
  const index = checkImageIndex(context, target, level, true);
  texImage(context, index, format, { width, height, depth }, border, { layout, type, source, first });
}

// prettier-ignore
function wholePicture(
  context: Context, target: number, level: number, format: number, layout: number, type: number, given: ImageSource,
): void {
  const source = readPicture(context, given);
  const size = { width: source.width, height: source.height, depth: 1 };
  texImage(context, checkImageIndex(context, target, level, false), format, size, 0, { layout, type, source });
}

// prettier-ignore
function subImage2D(
  context: Context, target: number, level: number, x: number, y: number, width: number, height: number,
  layout: number, type: number, given: SourceArgument, first?: number,
): void {
  const source = readSource(context, given);
  const index = checkImageIndex(context, target, level, false);
  texSubImage(context, index, { x, y, z: 0, width, height, depth: 1 }, { layout, type, source, first });
}

// prettier-ignore
function subImage3D(
  context: Context, target: number, level: number, x: number, y: number, z: number, width: number, height: number,
  depth: number, layout: number, type: number, given: SourceArgument, first?: number,
): void {
  const source = readSource(context, given);
  const index = checkImageIndex(context, target, level, true);
  texSubImage(context, index, { x, y, z, width, height, depth }, { layout, type, source, first });
}

// prettier-ignore
function wholeSubPicture(
  context: Context, target: number, level: number, x: number, y: number, layout: number, type: number, given: ImageSource,
): void {
  const source = readPicture(context, given);
  const box = { x, y, z: 0, width: source.width, height: source.height, depth: 1 };
  texSubImage(context, checkImageIndex(context, target, level, false), box, { layout, type, source });
}

const MaybeArray = nullable(ArrayBufferView);
const OptionalOffset = optional(GLuint64, 0);

const IMAGE_2D = [GLenum, GLint, GLint, GLsizei, GLsizei, GLint, GLenum, GLenum] as const;
const IMAGE_3D = [GLenum, GLint, GLint, GLsizei, GLsizei, GLsizei, GLint, GLenum, GLenum] as const;
const SUB_IMAGE_2D = [GLenum, GLint, GLint, GLint, GLsizei, GLsizei, GLenum, GLenum] as const;
const SUB_IMAGE_3D = [GLenum, GLint, GLint, GLint, GLint, GLsizei, GLsizei, GLsizei, GLenum, GLenum] as const;

const texImage2D = [
  call([GLenum, GLint, GLint, GLenum, GLenum, TexImageSource], wholePicture),
  call([...IMAGE_2D, MaybeArray], image2D),
];
const texSubImage2D = [
  call([GLenum, GLint, GLint, GLint, GLenum, GLenum, TexImageSource], wholeSubPicture),
  call([...SUB_IMAGE_2D, MaybeArray], subImage2D),
];

export const UPLOADS: CallGroup = {
  webgl1: { texImage2D, texSubImage2D },
  webgl2: {
    texImage2D: [
      ...texImage2D,
      call([...IMAGE_2D, TexImageSource], image2D),
      call([...IMAGE_2D, GLintptr], image2D),
      call([...IMAGE_2D, ArrayBufferView, GLuint64], image2D),
    ],
    texSubImage2D: [
      ...texSubImage2D,
      call([...SUB_IMAGE_2D, TexImageSource], subImage2D),
      call([...SUB_IMAGE_2D, GLintptr], subImage2D),
      call([...SUB_IMAGE_2D, ArrayBufferView, GLuint64], subImage2D),
    ],
    texImage3D: [
      call([...IMAGE_3D, MaybeArray], image3D),
      call([...IMAGE_3D, TexImageSource], image3D),
      call([...IMAGE_3D, GLintptr], image3D),
      call([...IMAGE_3D, ArrayBufferView, GLuint64], image3D),
    ],
    texSubImage3D: [
      call([...SUB_IMAGE_3D, MaybeArray, OptionalOffset], subImage3D),
      call([...SUB_IMAGE_3D, TexImageSource], subImage3D),
      call([...SUB_IMAGE_3D, GLintptr], subImage3D),
    ],
  },
};
