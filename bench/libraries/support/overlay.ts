// For libraries that insist on a canvas of their own.

/** Returns an empty element that lies exactly over the canvas. */
export function overlay(canvas: HTMLCanvasElement): HTMLElement {
  const { left, top } = canvas.getBoundingClientRect();
  const element = document.createElement('div');
  element.style.cssText = `position: absolute; overflow: hidden; left: ${left + scrollX}px; top: ${top + scrollY}px;
    width: ${canvas.width}px; height: ${canvas.height}px`;
  return document.body.appendChild(element);
}
