import { spawnSync } from 'node:child_process'
import path from 'node:path'

export const median = values => values.toSorted((a, b) => a - b)[values.length >> 1]

/** The `0m1.250s` that the shell's `times` prints. */
const SHELL_TIME = /(\d+)m([\d.]+)s/g

/**
 * Runs Node on a fresh process. Gives its output, and the wall time and CPU time of the whole process. The CPU time
 * includes its child processes, and needs a POSIX shell.
 */
export function timeNode(args, cwd) {
  const command = [process.execPath, ...args]
  const [program, ...rest] =
    process.platform === 'win32' ? command : ['sh', '-c', '"$@"; code=$?; times >&3; exit $code', 'sh', ...command]
  const start = performance.now()
  const { status, output } = spawnSync(program, rest, {
    cwd,
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
    maxBuffer: 2 ** 29,
  })
  const ms = performance.now() - start
  const times = [...output[3].matchAll(SHELL_TIME)].map(
    ([, minutes, seconds]) => (minutes * 60 + Number(seconds)) * 1000,
  )
  return { ms, cpu: times.length ? times[2] + times[3] : Number.NaN, status, output: output[1], errors: output[2] }
}

/** Runs one of the jobs in `child.js`. */
export function inChild(job, input, cwd, nodeFlags = []) {
  const script = path.join(import.meta.dirname, 'child.js')
  const { ms, cpu, status, output, errors } = timeNode([...nodeFlags, script, job, JSON.stringify(input)], cwd)
  if (status) throw new Error(errors)
  return { ms, cpu, result: output ? JSON.parse(output.trim().split('\n').at(-1)) : undefined }
}

export function table(headings, rows) {
  return [headings, headings.map(() => '---'), ...rows].map(cells => `| ${cells.join(' | ')} |`).join('\n')
}
