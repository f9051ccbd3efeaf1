import fs from 'node:fs'
import path from 'node:path'
import { pathToFileURL } from 'node:url'
import { inChild } from './measure.js'

const OURS = pathToFileURL(path.join(import.meta.dirname, '../dist/')).href

/** One build under V8's sampling profiler: the milliseconds in our own code, and in the file system on its behalf. */
export function profileBuild(host, job) {
  const file = path.join(job.root, 'build.cpuprofile')
  inChild('build', { host, way: 'unplugin-aliases', job }, job.root, [
    '--cpu-prof',
    '--cpu-prof-dir',
    job.root,
    '--cpu-prof-name',
    path.basename(file),
  ])
  const { nodes, samples, timeDeltas } = JSON.parse(fs.readFileSync(file, 'utf8'))
  const byId = new Map(nodes.map(node => [node.id, node]))
  const owners = new Map()
  const walk = ({ id, callFrame: { url }, children = [] }, caller) => {
    // webpack goes on with its own work from inside our callbacks, which is not ours to count.
    const owner = url.startsWith(OURS)
      ? 'code'
      : url.includes('node_modules')
        ? undefined
        : caller && url === 'node:fs'
          ? 'files'
          : caller
    owners.set(id, owner)
    for (const child of children) walk(byId.get(child), owner)
  }
  walk(nodes[0])
  const timeOf = owner =>
    samples.reduce((sum, id, index) => (owners.get(id) === owner ? sum + timeDeltas[index] / 1000 : sum), 0)
  return { code: timeOf('code'), files: timeOf('files') }
}
