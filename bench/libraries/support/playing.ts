/** What a scene's default export resolves to, given the page's canvas. */
export interface Playing {
  /** The one that it draws on, which may be its own. */
  canvas: HTMLCanvasElement;
  drawFrame: () => void;
}
