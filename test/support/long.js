// Runs an npm script with `LONG=1`, in any shell: `npm run long -- test:frameworks [arguments]`.
import { spawnSync } from 'node:child_process'

const [script = 'test', ...args] = process.argv.slice(2)
const { status } = spawnSync(process.execPath, [process.env.npm_execpath, 'run', script, '--', ...args], {
  env: { ...process.env, LONG: '1' },
  stdio: 'inherit',
})
process.exitCode = status ?? 1
