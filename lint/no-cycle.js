// The usual rule of this name passes over imports of types, which tie files together for a reader just the same.
import fs from 'node:fs'
import path from 'node:path'
import ts from 'typescript'

const importsByFile = new Map()

function importsOf(file) {
  if (!importsByFile.has(file)) {
    const { importedFiles } = ts.preProcessFile(fs.readFileSync(file, 'utf8'))
    const relative = importedFiles.map(({ fileName }) => fileName).filter(name => name.startsWith('.'))
    importsByFile.set(file, relative.map(name => path.resolve(file, '..', name)).filter(fs.existsSync))
  }
  return importsByFile.get(file)
}

/** The shortest chain of imports from a file back to itself. */
function cycleThrough(start) {
  const chains = new Map([[start, [start]]])
  for (const [file, chain] of chains) {
    for (const imported of importsOf(file)) {
      if (imported === start) return [...chain, start]
      if (!chains.has(imported)) chains.set(imported, [...chain, imported])
    }
  }
}

export const noCycle = {
  create: context => ({
    Program(node) {
      const cycle = cycleThrough(context.filename)?.map(file => path.relative(context.cwd, file))
      if (cycle) context.report({ node, message: `An import cycle: ${cycle.join(' -> ')}` })
    },
  }),
}
