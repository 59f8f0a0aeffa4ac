export type ContextEventClass = new (type: string, init?: WebGLContextEventInit) => WebGLContextEvent;

/** WebGLContextEvent, for a realm that lacks it. A target takes only events of its own realm. */
export const contextEventOver = (Base: typeof Event): ContextEventClass =>
  class WebGLContextEvent extends Base {
    readonly #statusMessage: string;

    constructor(type: string, init?: WebGLContextEventInit) {
      super(type, init);
      this.#statusMessage = `${init?.statusMessage ?? ''}`;
    }

    get statusMessage(): string {
      return this.#statusMessage;
    }

    get [Symbol.toStringTag](): string {
      return 'WebGLContextEvent';
    }
  };
