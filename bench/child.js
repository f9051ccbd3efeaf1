// What is timed in a process of its own. Each job imports only what it needs.
import { subscribe } from 'node:diagnostics_channel'
import { once } from 'node:events'

const JOBS = {
  build: async ({ host, way, job }) => void (await (await import('./hosts.js')).hosts[host].build(way, job)),
  everyday: async ({ task, way, job }) => (await import('./everyday.js')).TASKS[task].run(way, job),
  stage: async input => (await import('./stage.js')).buildWithBabel(input),
  lintRules: async input => (await import('./lint.js')).lintWithRules(input),
  lintResolver: async input => (await import('./lint.js')).lintWithResolver(input),
  lookups: async input => (await import('./lookups.js')).timeLookups(input),
  score: async input => (await import('./score.js')).score(input),
}

/** Ends a process such as esbuild's. Its CPU time counts as part of ours only if we wait for its exit. */
async function end(child) {
  child.ref()
  if (child.kill()) await once(child, 'exit')
}

const children = []
subscribe('child_process', ({ process: child }) => children.push(child))

const [job, input] = process.argv.slice(2)
const result = await JOBS[job](JSON.parse(input))
if (result) console.log(JSON.stringify(result))
await Promise.all(children.map(end))
process.exit(0)
