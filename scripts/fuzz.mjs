// Runs the fuzz tests for longer than `npm test` does, on new cases: npm run fuzz -- [RUNS] [SEED]
import { spawnSync } from 'node:child_process';

const [runs = '10000', seed = String(Date.now() % 2 ** 31)] = process.argv.slice(2);
console.log(`${runs} runs with seed ${seed}`);
const env = { ...process.env, RASTRUM_FUZZ_RUNS: runs, RASTRUM_SEED: seed };
const args = [
  'node_modules/vitest/vitest.mjs',
  'run',
  '--testTimeout',
  '0',
  'fuzz',
  'test/loaders/text',
  'test/loaders/images/formats',
];
process.exit(spawnSync(process.execPath, args, { env, stdio: 'inherit' }).status ?? 1);
