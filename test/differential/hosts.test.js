// These hosts read tsconfig themselves. Whatever they make of it, a name must reach our file or else the package.
import fc from 'fast-check'
import { createResolver } from 'unplugin-aliases/core'
import { expect, test } from 'vitest'
import { build } from '../support/bundlers.js'
import { anyProject, IMPORTERS, runs, TIMEOUT } from '../support/generated.js'
import { createProject, markers, npmPackage } from '../support/project.js'

const PACKAGES = ['a', 'b']
const importAll = names => `${names.map((name, index) => `import v${index} from '${name}'\n`).join('')}export default [${names.map((_, index) => `v${index}`)}]`

// The hosts trip over these with no plugin too: Rolldown then finds no package, and esbuild takes another file for the entry.
const tripsHost = ({ compilerOptions: { moduleSuffixes, paths } = {} }) => moduleSuffixes?.includes('') === false || paths?.['*']?.some(target => !target.includes('*'))
const buildable = anyProject.filter(({ files }) => !Object.values(files).some(tripsHost))

test.for([
  ['rolldown', {}],
  ['esbuild', {}],
  ['vite', { resolve: { tsconfigPaths: true } }],
])('%s', { timeout: TIMEOUT }, async ([host, config]) => {
  await fc.assert(fc.asyncProperty(buildable, fc.constantFrom('.ts', '.js'), async ({ scripts, files }, extension) => {
    const importers = IMPORTERS.map(importer => importer.replace('.ts', extension))
    const project = createProject({
      ...markers(...scripts),
      ...Object.assign({}, ...PACKAGES.map(name => npmPackage(name))),
      ...files,
      ...Object.fromEntries(importers.map(importer => [importer, importAll(PACKAGES)])),
      'entry.js': importAll(importers.map(importer => `./${importer}`)),
    })
    const resolver = createResolver({ root: project.root })
    const fileOf = (name, importer) => project.relative(resolver.resolve(name, project.path(importer))?.path ?? project.path(`node_modules/${name}/index.js`))
    const expected = importers.map(importer => PACKAGES.map(name => ({ file: fileOf(name, importer) })))
    expect((await build(host, project, { config })).value).toEqual(expected)
  }), runs(40))
})
