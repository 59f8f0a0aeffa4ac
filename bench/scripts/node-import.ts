// Prints the milliseconds that `rastrum/node` takes in a fresh process, as JSON.
const start = performance.now();
await import('rastrum/node');
const imported = performance.now();
document.createElement('canvas');
console.log(JSON.stringify({ import: imported - start, 'first use of the DOM': performance.now() - imported }));

export {};
