// Generated projects. On each platform, a written specifier must reach what the relative import of its target reaches.
import { posix } from 'node:path'
import * as babel from '@babel/core'
import fc from 'fast-check'
import aliases from 'unplugin-aliases/babel'
import { createResolver } from 'unplugin-aliases/core'
import { expect, test } from 'vitest'
import { setUp } from '../../cli/support.js'
import { runs, timeout } from '../../edit/runs.js'
import { tsconfig } from '../../support/project.js'
import { requireHere } from '../../support/tools.js'

const { ResolverFactory } = requireHere('oxc-resolver')
const one = (...values) => fc.constantFrom(...values)

// Few names, so that files, folders and variants often collide.
const FOLDERS = ['', 'a/', 'b/', 'a/b/']
const STEMS = FOLDERS.flatMap(folder => ['a', 'b', 'index'].map(name => folder + name))
const IMPORTERS = FOLDERS.map(folder => `${folder}main`)
const INSTALLED = ['lib/index', 'lib/a', 'lib/a.web', 'lib/b']
const EXPORTS = [
  undefined,
  './lib/index.js',
  { '.': './lib/index.js', './*': './lib/*.js', './b': null },
  { '.': { import: './lib/index.js', require: './lib/b.js' } },
]

const projects = fc.record({
  extension: one('.js', '.ts'),
  files: fc.array(fc.tuple(one(...STEMS), one('', '', '', '.web', '.ios', '.native', '.test')), {
    minLength: 5,
    maxLength: 16,
  }),
  /** The fields of `b/package.json`. */
  fields: one([], [], ['main'], ['main', 'browser']),
  moduleSuffixes: one(undefined, undefined, ['.ios', '.native', ''], ['.web', '']),
  exact: one(...STEMS),
  exports: one(...EXPORTS),
})

/** Resolvers as bundlers set them up for the web, for iOS and for no platform. They know no alias. */
const hosts = () =>
  [['.web'], ['.ios', '.native'], []].map(
    platforms =>
      new ResolverFactory({
        extensions: [...platforms, ''].flatMap(platform => [`${platform}.ts`, `${platform}.js`]),
        extensionAlias: { '.js': ['.js', '.ts'] },
        mainFields: platforms[0] === '.web' ? ['browser', 'main'] : ['main'],
        conditionNames: ['import'],
      }),
  )

const sourceOf = names => names.map(name => `import '${name}'\n`).join('')
const namesIn = code => code.match(/(?<=['"]).*(?=['"])/g) ?? []

/** Writes the modules under `top`, and pairs each alias that reaches a file on some platform with its twin. */
function generate({ extension, files, fields, moduleSuffixes, exact, exports }, top, manifest = {}) {
  const ending = top === 'dist' ? '.js' : extension
  const paths = { '@/*': ['./src/*'], '@one': [`./src/${exact}`], '@kit/*': ['./node_modules/kit/*'] }
  const modules = [...files.map(parts => parts.join('')), ...fields.map(field => `b/${field}-entry`)]
  const entries = Object.fromEntries(fields.map(field => [field, `${field}-entry${ending}`]))
  const project = setUp({
    'package.json': manifest,
    'tsconfig.json': tsconfig({ paths, moduleSuffixes, allowJs: true, rootDir: 'src', outDir: 'dist' }),
    'node_modules/kit/package.json': { name: 'kit', exports },
    ...Object.fromEntries(INSTALLED.map(name => [`node_modules/kit/${name}.js`, ''])),
    ...Object.fromEntries([...modules, ...IMPORTERS].map(name => [`${top}/${name}${ending}`, ''])),
    ...(fields.length && { [`${top}/b/package.json`]: { ...manifest, ...entries } }),
  })
  const resolvers = hosts()
  const reach = (importer, name) => resolvers.map(host => host.sync(project.path(posix.dirname(importer)), name).path)
  const targets = [
    ...[...STEMS, 'a/', 'b/', 'a.js', 'a/b.js'].map(name => [`@/${name}`, `${top}/${name}`]),
    ['@one', `${top}/${exact}`],
    ...['lib/index', 'lib/a', 'lib/b.js'].map(name => [`@kit/${name}`, `node_modules/kit/${name}`]),
  ]
  const editor = createResolver({ root: project.root })
  const importers = IMPORTERS.map(name => `${top}/${name}${ending}`).map(file => {
    const up = '../'.repeat(file.split('/').length - 1)
    const imports = targets
      .map(([name, target]) => ({
        name,
        twins: reach(file, up + target),
        editors: editor.resolve(name, project.path(file))?.path,
      }))
      .filter(({ twins }) => twins.some(Boolean))
    return { file, imports }
  })
  return { project, importers, reach }
}

/** Where the twin finds nothing, the editor's file may stand in. */
function expectTwins(reach, { file, imports }, written) {
  for (const [index, { name, twins }] of imports.entries()) {
    const reached = reach(file, written[index]).map((path, platform) => twins[platform] && path)
    expect(reached, `${file}: ${name} became ${written[index]}`).toEqual(twins)
  }
}

function expectEditorsFiles(project, { file, imports }, written) {
  const node = new ResolverFactory({ fullySpecified: true, conditionNames: ['import'] })
  const reached = written.map(name => node.sync(project.path(posix.dirname(file)), name).path)
  expect(reached, `${file}: ${written}`).toEqual(imports.map(({ editors }) => editors))
}

const seenByEditor = ({ file, imports }) => ({ file, imports: imports.filter(({ editors }) => editors) })
const codeOf = ({ imports }) => sourceOf(imports.map(({ name }) => name))

function property(name, options, check) {
  test(name, () => fc.assert(fc.property(projects, check), { ...options, endOnFailure: true }), timeout)
}

property('Babel reaches the twin on each platform, and a second pass changes nothing', runs(12, 300), spec => {
  const { project, importers, reach } = generate(spec, 'src')
  for (const importer of importers) {
    const options = { cwd: project.root, filename: project.path(importer.file), configFile: false, plugins: [aliases] }
    const { code } = babel.transformSync(codeOf(importer), options)
    expectTwins(reach, importer, namesIn(code))
    expect(babel.transformSync(code, options).code).toBe(code)
  }
  project.dispose()
})

property("Turbopack's loader names the editor's file, and a second pass changes nothing", runs(6, 100), spec => {
  const { default: loader } = requireHere('#internal/turbopack-loader')
  const { project, importers } = generate(spec, 'src')
  for (const importer of importers.map(seenByEditor)) {
    const load = code => {
      let result
      const context = {
        resourcePath: project.path(importer.file),
        getOptions: () => ({ root: project.root, options: '{}', task: 'imports' }),
        addDependency() {},
        callback: (_, edited) => (result = edited),
      }
      loader.call(context, code)
      return result
    }
    const code = load(codeOf(importer))
    expectEditorsFiles(project, importer, namesIn(code))
    expect(load(code)).toBe(code)
  }
  project.dispose()
})

/** Runs a command twice. Returns the importers, each with its names after the first run. */
function runTwice(project, importers, ...command) {
  project.write(Object.fromEntries(importers.map(importer => [importer.file, codeOf(importer)])))
  project.ok(...command)
  const once = project.snapshot()
  project.ok(...command)
  expect(project.snapshot()).toEqual(once)
  return importers.map(importer => [importer, namesIn(project.read(importer.file))])
}

property('rewrite reaches the twin on each platform, and a second run changes nothing', runs(3, 40), spec => {
  const { project, importers, reach } = generate(spec, 'dist')
  for (const [importer, names] of runTwice(project, importers, 'rewrite')) expectTwins(reach, importer, names)
  project.dispose()
})

property("rewrite names the editor's file for Node, and a second run changes nothing", runs(2, 25), spec => {
  const { project, importers } = generate(spec, 'dist', { type: 'module' })
  for (const [importer, names] of runTwice(project, importers.map(seenByEditor), 'rewrite'))
    expectEditorsFiles(project, importer, names)
  project.dispose()
})

property('migrate reaches the twin on each platform, and a second run changes nothing', runs(3, 40), spec => {
  const { project, importers, reach } = generate(spec, 'src')
  const own = importers.map(seenByEditor).map(({ file, imports }) => ({
    file,
    imports: imports.filter(({ name }) => !name.startsWith('@kit')),
  }))
  for (const [importer, names] of runTwice(project, own, 'migrate', 'to-relative', '--write'))
    expectTwins(reach, importer, names)
  project.dispose()
})
