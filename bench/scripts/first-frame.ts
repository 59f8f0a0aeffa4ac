// Prints the milliseconds of each step to a workload's first frame, as JSON. Building the workload is not counted.
import { WORKLOADS, type WorkloadName } from '../workloads.js';

const job = WORKLOADS[process.argv[2] as WorkloadName]();
const start = performance.now();
const { openRastrum } = await import('../renderers/rastrum.js');
const imported = performance.now();
const drawer = await openRastrum(job);
const opened = performance.now();
await drawer.drawFrame();
const drawn = performance.now();
await drawer.close();

const steps = { import: imported - start, 'start and upload': opened - imported, draw: drawn - opened };
console.log(JSON.stringify({ ...steps, total: drawn - start }));
