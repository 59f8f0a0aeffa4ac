// The `prepare` script: installing from a git URL starts from a clone, which has no dist/. npm also runs this for
// `npx rastrum` and `npm install` in a checkout, which should not rebuild what is there.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';

if (!existsSync('dist')) process.exitCode = spawnSync('npm run build', { shell: true, stdio: 'inherit' }).status ?? 1;
