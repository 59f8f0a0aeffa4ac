// It is large, so it has a file of its own, which Node can load in the middle of a getter.
export { BrowserErrorCaptureEnum, GlobalWindow } from 'happy-dom';
