// Every record, constant and flag that the host and the core share.
// The build turns these files into the host's offsets, so they are the only definition.
export * from './layout/frame';
export * from './layout/mesh';
export * from './layout/image';
export * from './layout/texture';
export * from './layout/draw';
export * from './layout/k-buffer';
export * from './layout/material';
export * from './layout/shadows';
export * from './layout/program';
export * from './layout/output';
