// The second argument of `getContext`.

export type Attributes = Readonly<Required<Omit<WebGLContextAttributes, 'xrCompatible'>>>;

const POWER_PREFERENCES: readonly string[] = ['default', 'low-power', 'high-performance'];

/** Every request is met, but for `desynchronized`. As in browsers, what is not an object counts as no request. */
export function readAttributes(options: unknown): Attributes {
  const asked = (typeof options === 'object' && options !== null ? options : {}) as WebGLContextAttributes;
  const flag = (value: unknown, fallback: boolean): boolean => (value === undefined ? fallback : Boolean(value));
  const { powerPreference = 'default' } = asked;
  if (!POWER_PREFERENCES.includes(`${powerPreference}`))
    throw new TypeError(`powerPreference must be one of ${POWER_PREFERENCES.join(', ')}, not ${powerPreference}`);
  return {
    alpha: flag(asked.alpha, true),
    antialias: flag(asked.antialias, true),
    depth: flag(asked.depth, true),
    desynchronized: false,
    failIfMajorPerformanceCaveat: flag(asked.failIfMajorPerformanceCaveat, false),
    powerPreference: `${powerPreference}`,
    premultipliedAlpha: flag(asked.premultipliedAlpha, true),
    preserveDrawingBuffer: flag(asked.preserveDrawingBuffer, false),
    stencil: flag(asked.stencil, false),
  };
}
