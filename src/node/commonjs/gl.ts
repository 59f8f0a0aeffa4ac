// `require('rastrum/gl')`.
import { requireOutside } from './require-outside.js';

export default requireOutside<{ default: unknown }>('gl.js').default;
