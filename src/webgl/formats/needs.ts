import type { Context } from '../context/context.js';

/** Whether a context, by its version and the extensions enabled so far, has an ability. Once it has, it keeps it. */
export type Need = (context: Context) => boolean;

export const ALWAYS: Need = () => true;
export const NEVER: Need = () => false;
export const WEBGL_1: Need = (context) => context.version === 1;
export const WEBGL_2: Need = (context) => context.version === 2;

export function extension(name: string): Need {
  return (context) => context.has(name);
}

export function either(...needs: Need[]): Need {
  return (context) => needs.some((need) => need(context));
}

export function both(first: Need, second: Need): Need {
  return (context) => first(context) && second(context);
}
