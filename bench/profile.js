// Splits the time in our code among its steps, with V8's sampling profiler.
import fs from 'node:fs'
import path from 'node:path'
import { pathToFileURL } from 'node:url'
import { inChild } from './measure.js'

const OURS = pathToFileURL(path.join(import.meta.dirname, '../dist/')).href

/** The step that a function of ours starts. It lasts through all the calls below, until another one starts. */
const STARTS = new Map([
  ['place', 'Finding the config'],
  ['cachedAnswer', 'Matching'],
  ['reach', 'Finding the file'],
])
const ADAPTER = 'The adapter'
const DISK = 'The disk'

export const STEPS = [...STARTS.values(), ADAPTER, DISK]

function stepOf({ url, functionName }, stepOfCaller) {
  if (url.startsWith(OURS)) return STARTS.get(functionName) ?? stepOfCaller ?? ADAPTER
  // webpack goes on with its own work from inside our callbacks, which is not ours to count.
  if (url.includes('node_modules')) return undefined
  return stepOfCaller && url === 'node:fs' ? DISK : stepOfCaller
}

/** Runs one of the jobs in `child.js`. Gives the milliseconds of each step. */
export function profile(job, input, cwd) {
  const name = 'job.cpuprofile'
  inChild(job, input, cwd, ['--expose-gc', '--cpu-prof', `--cpu-prof-dir=${cwd}`, `--cpu-prof-name=${name}`])
  const { nodes, samples, timeDeltas } = JSON.parse(fs.readFileSync(path.join(cwd, name), 'utf8'))
  const byId = new Map(nodes.map(node => [node.id, node]))
  const steps = new Map()
  const walk = ({ id, callFrame, children = [] }, stepOfCaller) => {
    steps.set(id, stepOf(callFrame, stepOfCaller))
    for (const child of children) walk(byId.get(child), steps.get(id))
  }
  walk(nodes[0])
  const timeOf = step =>
    samples.reduce((sum, id, index) => (steps.get(id) === step ? sum + timeDeltas[index] / 1000 : sum), 0)
  return Object.fromEntries(STEPS.map(step => [step, timeOf(step)]))
}
