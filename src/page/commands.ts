// What the user does to the canvas, other than moving the camera.

/** In CSS pixels. A press that travels further is a drag. */
const CLICK_SLACK = 4;

interface Commands {
  pick(pointer: { clientX: number; clientY: number }): unknown;
  reset(): unknown;
}

/** Call it before attaching controls, whose own reset would not frame the scene again. */
export function listenForCommands(canvas: HTMLCanvasElement, signal: AbortSignal, commands: Commands): void {
  let press: PointerEvent | undefined;
  function onPress(event: PointerEvent): void {
    press = event.isPrimary && event.button === 0 ? event : undefined;
  }
  function onMove({ clientX, clientY }: PointerEvent): void {
    if (press && Math.abs(clientX - press.clientX) + Math.abs(clientY - press.clientY) > CLICK_SLACK) press = undefined;
  }
  function onRelease(event: PointerEvent): void {
    const isClick = press !== undefined;
    press = undefined;
    if (isClick) commands.pick(event);
  }
  function onKey(event: KeyboardEvent): void {
    const { left, top, width, height } = canvas.getBoundingClientRect();
    if (event.key === 'Enter') commands.pick({ clientX: left + width / 2, clientY: top + height / 2 });
    if (event.key !== 'Home' || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    commands.reset();
  }
  canvas.addEventListener('pointerdown', onPress, { signal });
  canvas.addEventListener('pointermove', onMove, { signal });
  canvas.addEventListener('pointerup', onRelease, { signal });
  canvas.addEventListener('keydown', onKey, { signal });
}
