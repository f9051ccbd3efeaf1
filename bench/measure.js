import { execFileSync } from 'node:child_process'
import path from 'node:path'

export const median = values => values.toSorted((a, b) => a - b)[values.length >> 1]

/** Runs Node on a fresh process, and gives its output and the time that the whole process took. */
export function timeNode(args, cwd) {
  const start = performance.now()
  const output = execFileSync(process.execPath, args, {
    cwd,
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'ignore'],
    maxBuffer: 2 ** 28,
  })
  return { ms: performance.now() - start, output }
}

/** Runs one of the jobs in `child.js`. */
export function inChild(job, input, cwd, nodeFlags = []) {
  const { ms, output } = timeNode(
    [...nodeFlags, path.join(import.meta.dirname, 'child.js'), job, JSON.stringify(input)],
    cwd,
  )
  return { ms, result: output ? JSON.parse(output.trim().split('\n').at(-1)) : undefined }
}

export function table(headings, rows) {
  return [headings, headings.map(() => '---'), ...rows].map(cells => `| ${cells.join(' | ')} |`).join('\n')
}
