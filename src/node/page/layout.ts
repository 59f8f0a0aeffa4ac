// The sizes of elements. A DOM for Node lays nothing out, but libraries size their canvas by its container. So this follows
// the inline styles of blocks: widths, heights and insets. It knows no style sheets, margins or text, and no positions.
import { patchMethod } from '../../webgl/canvas/page/patch.js';
import { type Scope, define, defineGetter } from '../scope.js';

const AXES = {
  width: { across: 'height', viewport: 'innerWidth', insets: ['left', 'right'] },
  height: { across: 'width', viewport: 'innerHeight', insets: ['top', 'bottom'] },
} as const;

type Axis = keyof typeof AXES;

const FONT_PIXELS = 16;
/** Libraries subtract these from a size. */
const ZERO_BY_DEFAULT = /^((margin|padding)-?(top|right|bottom|left)|border-?(top|right|bottom|left)-?width)$/i;

/** These have a size of their own. */
const isReplaced = (element: HTMLElement): element is HTMLCanvasElement => /^(canvas|img)$/.test(element.localName);
const isOutOfFlow = ({ style }: HTMLElement): boolean => /^(absolute|fixed)$/.test(style?.position);
const isHidden = (element: HTMLElement | null): boolean =>
  element !== null && (element.style?.display === 'none' || isHidden(element.parentElement));

class Layout {
  constructor(private readonly scope: Scope) {}

  sizeOf(element: HTMLElement, axis: Axis): number {
    if (isHidden(element)) return 0;
    return this.definiteSize(element, axis) ?? this.contentSize(element, axis);
  }

  /** The size, unless that follows from the content. */
  private definiteSize(element: HTMLElement, axis: Axis): number | undefined {
    const stated = this.statedSize(element, axis);
    if (stated !== undefined || isReplaced(element)) return stated;
    if (/^(html|body)$/.test(element.localName)) return this.scope[AXES[axis].viewport];
    if (!isOutOfFlow(element)) return axis === 'width' ? this.containerSize(element, axis) : undefined;
    const { style } = element;
    const [start, end] = AXES[axis].insets.map((side) => this.lengthOf(style[side] || style.inset, element, axis));
    return start === undefined || end === undefined ? undefined : this.containerSize(element, axis)! - start - end;
  }

  private statedSize(element: HTMLElement, axis: Axis): number | undefined {
    return this.lengthOf(element.style?.[axis], element, axis);
  }

  private contentSize(element: HTMLElement, axis: Axis): number {
    if (isReplaced(element)) {
      const { across } = AXES[axis];
      const other = this.statedSize(element, across);
      return other === undefined ? element[axis] : (other * element[axis]) / element[across] || 0;
    }
    const children = (Array.from(element.children) as HTMLElement[]).filter((child) => !isOutOfFlow(child));
    const sizes = children.map((child) => this.sizeOf(child, axis));
    return sizes.reduce((size, child) => (axis === 'width' ? Math.max(size, child) : size + child), 0);
  }

  private containerSize(element: HTMLElement, axis: Axis): number | undefined {
    let container = element.parentElement;
    if (!isOutOfFlow(element)) return container ? this.definiteSize(container, axis) : undefined;
    while (container && /^(static)?$/.test(container.style?.position ?? '')) container = container.parentElement;
    const isInViewport = element.style.position === 'fixed' || !container;
    return isInViewport ? this.scope[AXES[axis].viewport] : this.sizeOf(container!, axis);
  }

  private lengthOf(text: string | undefined, element: HTMLElement, axis: Axis): number | undefined {
    const [, number, unit] = /^([\d.]+)(px|%|[dsl]?v[wh]|r?em|)$/.exec(text ?? '') ?? [];
    if (number === undefined) return undefined;
    if (unit.endsWith('em')) return FONT_PIXELS * Number(number);
    if (unit === 'px' || unit === '') return Number(number);
    const { innerWidth, innerHeight } = this.scope;
    const whole = unit === '%' ? this.containerSize(element, axis) : unit.endsWith('w') ? innerWidth : innerHeight;
    return whole === undefined ? undefined : (whole * Number(number)) / 100;
  }
}

export function supplyLayout(scope: Scope): void {
  const layout = new Layout(scope);
  const { prototype } = scope.HTMLElement;
  for (const name of ['clientWidth', 'offsetWidth', 'clientHeight', 'offsetHeight'])
    defineGetter(prototype, name, (element) =>
      Math.round(layout.sizeOf(element, name.endsWith('h') ? 'width' : 'height')),
    );
  define(scope.Element.prototype, 'getBoundingClientRect', function (this: HTMLElement) {
    const [width, height] = [layout.sizeOf(this, 'width'), layout.sizeOf(this, 'height')];
    const box = { x: 0, y: 0, left: 0, top: 0, width, height, right: width, bottom: height };
    return { ...box, toJSON: () => box };
  });
  patchMethod(scope, 'getComputedStyle', (_, [element, ...rest], native) => {
    const style = native.call(scope, element, ...rest) as CSSStyleDeclaration;
    const used = (name: string, stated: unknown): unknown => {
      if (name === 'width' || name === 'height')
        return /^[\d.]+px$/.test(stated as string) ? stated : `${layout.sizeOf(element as HTMLElement, name)}px`;
      return stated === '' && ZERO_BY_DEFAULT.test(name) ? '0px' : stated;
    };
    return new Proxy(style, {
      get(_, name) {
        if (name === 'getPropertyValue') return (property: string) => used(property, style.getPropertyValue(property));
        const value: unknown = Reflect.get(style, name);
        return typeof value === 'function' ? (value.bind(style) as unknown) : used(String(name), value);
      },
    });
  });
}
