import fs from 'node:fs'
import { createRequire } from 'node:module'
import path from 'node:path'

const require = createRequire(import.meta.url)

/** Each loads its library, and gives a function that makes a resolver. */
export const RESOLVERS = {
  'unplugin-aliases'() {
    const { createResolver } = require('../dist/core.mjs')
    return root => {
      const { resolve } = createResolver({ root })
      return (specifier, importer) => resolve(specifier, importer).path
    }
  },
  'oxc-resolver'() {
    const { ResolverFactory } = require('oxc-resolver')
    return () => {
      const resolver = new ResolverFactory({ tsconfig: 'auto', extensions: ['.ts'] })
      return (specifier, importer) => resolver.resolveFileSync(importer, specifier).path
    }
  },
  'tsconfig-paths'() {
    const { createMatchPath, loadConfig } = require('tsconfig-paths')
    return root => {
      const { absoluteBaseUrl, paths } = loadConfig(root)
      const match = createMatchPath(absoluteBaseUrl, paths)
      return specifier => `${match(specifier, undefined, undefined, ['.ts'])}.ts`
    }
  },
  'enhanced-resolve'() {
    const { create } = require('enhanced-resolve')
    return root => {
      const resolve = create.sync({ extensions: ['.ts'], tsconfig: path.join(root, 'tsconfig.json') })
      return (specifier, importer) => resolve(path.dirname(importer), specifier)
    }
  },
}

// A function of its own, so that the file's text is garbage before the heap is measured.
const readImports = root => JSON.parse(fs.readFileSync(path.join(root, 'imports.json'), 'utf8'))

export function timeLookups({ name, root }) {
  const imports = readImports(root)
  const create = RESOLVERS[name]()
  const heapNow = () => (globalThis.gc(), process.memoryUsage().heapUsed / 2 ** 20)
  const before = heapNow()
  let resolve
  const pass = () => {
    const start = performance.now()
    resolve ??= create(root)
    for (let index = 0; index < imports.length; index++) resolve(imports[index][0], imports[index][1])
    return performance.now() - start
  }
  const [cold, warm] = [pass(), pass()]
  const megabytes = heapNow() - before
  if (imports.some(([specifier, importer, file]) => resolve(specifier, importer) !== file))
    throw new Error(`${name} gave a wrong file`)
  return { cold, warm, megabytes, count: imports.length }
}
