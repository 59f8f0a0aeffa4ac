import { ShaderError } from '../../shader/glsl/error.js';

/** A fault of linking that has no place in the source. */
export class LinkError extends Error {}

/** Libraries parse this form, to show the source around the line. What is no fault of a shader is thrown on. */
export function infoLogOf(error: unknown, namesStage: boolean): string {
  if (error instanceof LinkError) return `ERROR: ${error.message}\n`;
  if (!(error instanceof ShaderError)) throw error;
  return `ERROR: 0:${error.line}: ${namesStage ? `in the ${error.stage} shader, ` : ''}${error.reason}\n`;
}
