const PAGES = {
  Viewer: 'index.html',
  Pipeline: 'pipeline.html',
  Race: 'race.html',
  Shaders: 'shaders.html',
  WebGL: 'webgl.html',
};

/** Without the two properties that would parse a string as markup. */
type Properties<Target> = Partial<Omit<Target, 'innerHTML' | 'outerHTML' | 'style'>> & { style?: string };

const CONTROLS = 'input, select, textarea';

/** After Back, a browser would put old values into a control and tell no script. The page's own state is the truth. */
const keepFromRestoring = (control: Element): void => control.setAttribute('autocomplete', 'off');

/** Makes an element. Strings among the children become text, never markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Properties<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (made.matches(CONTROLS)) keepFromRestoring(made);
  // Children first, since a select's `value` needs its options.
  made.append(...children);
  return Object.assign(made, properties);
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

export function find<Found extends HTMLElement = HTMLElement>(selector: string): Found {
  const found = document.querySelector<Found>(selector);
  if (!found) throw new Error(`the page has no ${selector}`);
  return found;
}

/** Readies the page's controls, and puts the name and the links to the pages at the top of the body. */
export function mountShell(): void {
  document.querySelectorAll(CONTROLS).forEach(keepFromRestoring);
  const current = location.pathname.split('/').at(-1) || PAGES.Viewer;
  const links = Object.entries(PAGES).map(([title, file]) => {
    const isCurrent = file === current || file === `${current}.html`;
    return element('a', { href: `./${file}`, ariaCurrent: isCurrent ? 'page' : null }, title);
  });
  document.body.prepend(
    element(
      'header',
      { className: 'site-header' },
      element('strong', {}, 'Rastrum'),
      element('nav', { ariaLabel: 'Pages' }, ...links),
      element('span', { className: 'tagline' }, '3D rendering without a GPU'),
    ),
  );
}

/** A browser shows this class only to a page that may have threads. */
export const sharesMemory = typeof SharedArrayBuffer === 'function';
