// The web-worker package starts its own file in each thread, so it gets one. Its own CommonJS looks for that by `document`.
export { default } from 'web-worker';
