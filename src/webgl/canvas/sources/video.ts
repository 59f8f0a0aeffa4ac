// Video, as an element or as a frame.
import { invalidValue } from '../../api/errors.js';
import type { Request, SourcePixels } from './pixels.js';
import { paintAndRead } from './scratch.js';

/** An element tells the size at which it is shown, which differs from its frames' where pixels are not square. */
function sizeOf(video: HTMLVideoElement): { width: number; height: number } {
  const shown = { width: video.videoWidth, height: video.videoHeight };
  try {
    const frame = new VideoFrame(video);
    const { displayWidth, visibleRect, rotation = 0 } = frame as VideoFrame & { rotation?: number };
    frame.close();
    return rotation % 180 === 0 && displayWidth === shown.width ? visibleRect! : shown;
  } catch {
    return shown;
  }
}

export function readVideo(video: HTMLVideoElement, request: Request): SourcePixels {
  const { width, height } = sizeOf(video);
  return paintAndRead(video, width, height, request);
}

export function readVideoFrame(frame: VideoFrame, request: Request): SourcePixels {
  if (frame.codedWidth === 0) invalidValue('the VideoFrame is closed');
  return paintAndRead(frame, frame.displayWidth, frame.displayHeight, request);
}
