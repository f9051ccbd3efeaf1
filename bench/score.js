// How many of the test table's cases each way gets right. Cases that use our own options or Babel are left out.
import fs from 'node:fs'
import path from 'node:path'
import { casesFor, runsOf, writeCase } from '../test/support/cases.js'
import { writeProject } from '../test/support/project.js'
import { hosts } from './hosts.js'

async function outcomeOf(host, way, spec, imports) {
  const project = writeCase(spec, imports, writeProject)
  const out = path.join(project.root, '.out/bundle.cjs')
  try {
    process.chdir(project.root)
    await hosts[host].build(way, { root: project.root, entry: path.join(project.root, 'entry.js'), out })
    const module = { exports: {} }
    new Function('module', 'exports', fs.readFileSync(out, 'utf8'))(module, module.exports)
    return JSON.stringify(module.exports.default) === JSON.stringify(project.expected) ? 'right' : 'wrong'
  } catch {
    return imports[0][2] ? 'error' : 'right'
  } finally {
    process.chdir(import.meta.dirname)
    project.dispose()
  }
}

export async function score({ host, way }) {
  const counts = { right: 0, error: 0, wrong: 0 }
  for (const spec of casesFor(host).filter(({ options, install }) => !options && !install)) {
    let outcome = 'right'
    for (const imports of runsOf(spec)) if (outcome === 'right') outcome = await outcomeOf(host, way, spec, imports)
    counts[outcome]++
  }
  return counts
}
