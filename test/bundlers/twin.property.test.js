// An alias is the relative import of its target: each generated project is built both ways, under generated host settings.
import fs from 'node:fs'
import path from 'node:path'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { build, BUNDLERS } from '../support/bundlers.js'
import { runs, TIMEOUT } from '../support/generated.js'
import { createProject, marker, markers, tsconfig } from '../support/project.js'

const TYPESCRIPT_ORDER = ['.ts', '.tsx', '.js', '.jsx', '.mts', '.mjs']

/**
 * The one place where an alias may differ from its twin. Where the host chose among a name's scripts by its default
 * order, TypeScript's order holds. So does TypeScript's reading of a written `.js`.
 */
function allowingForTypeScript(twinsFile, { stem, ending }, files, { extensions = [] }) {
  if (ending) return ['.ts', '.tsx'].map(extension => stem + extension).find(file => file in files) ?? twinsFile
  const stems = `${stem}/package.json` in files ? [stem] : [stem, `${stem}/index`]
  const candidates = stems
    .flatMap(start => TYPESCRIPT_ORDER.map(extension => start + extension))
    .filter(file => file in files)
  const isByDefaultOrder = candidates.includes(twinsFile) && !extensions.includes(path.extname(twinsFile))
  return isByDefaultOrder ? candidates[0] : twinsFile
}

const one = (...values) => fc.constantFrom(...values)
const optional = arbitrary => fc.option(arbitrary, { nil: undefined, freq: 3 })
const VARIANTS = ['.ts', '.tsx', '.jsx', '.mjs', '.web.js', '.web.ts', '.test.ts', '/index.js', '/index.ts']
const IN_FOLDER = ['/index.ts', '/index.web.js', '/main.js', '/other.js', '.web.js']

const CONDITIONS = ['node', 'browser', 'module', 'import', 'require', 'development', 'production', 'custom']

// Every name has a `.js` file behind it, which each list of extensions holds, so that the relative build succeeds.
const target = fc.oneof(
  fc.record({ kind: one('file'), endings: fc.subarray(VARIANTS, { maxLength: 3 }), ending: one('', '', '', '.js') }),
  fc.record({ kind: one('folder'), endings: fc.subarray(IN_FOLDER, { maxLength: 3 }) }),
  fc.record({ kind: one('package'), fields: fc.subarray(['main', 'module', 'browser']) }),
  fc.record({ kind: one('browser-map', 'swapped', 'virtual', 'late', 'linked', 'external') }),
  fc.record({ kind: one('conditional'), conditions: fc.shuffledSubarray(CONDITIONS, { minLength: 1, maxLength: 4 }) }),
)
const settings = fc.record({
  extensions: optional(
    fc
      .shuffledSubarray(['.web.js', '.web.ts', '.ts', '.tsx', '.mjs'])
      .chain(list => fc.shuffledSubarray([...list, '.js'], { minLength: list.length + 1 })),
  ),
  place: one('top', 'rule', 'byDependency'),
  mainFiles: optional(one(['index.web', 'index'], ['main', 'index'])),
  mainFields: optional(fc.shuffledSubarray(['browser', 'module', 'main'], { minLength: 1 })),
  isBrowser: fc.boolean(),
  hasFilter: fc.boolean(),
  conditions: optional(fc.subarray(['custom', 'development', 'node'])),
  followsLinks: one(true, true, false),
  // The field of package.json that maps files.
  aliasField: one('browser', 'browser', 'custom'),
  extensionAlias: optional(one({ '.js': ['.ts', '.js'] }, { '.js': ['.mjs', '.js'] })),
})

function filesOf({ kind, stem, endings = [], fields, conditions }) {
  const withEndings = (...more) => markers(...[...more, ...endings].map(ending => stem + ending))
  if (kind === 'conditional') return withEndings('.js', ...conditions.map(name => `-${name}.js`))
  // The file tells which folder its own import started from.
  if (kind === 'linked')
    return {
      [`real/${stem}/index.js`]: `export { default } from '../side.js'`,
      ...markers('real/src/side.js', 'src/side.js'),
    }
  if (kind === 'folder') return withEndings('/index.js')
  if (kind === 'package') {
    const manifest = Object.fromEntries(fields.map(field => [field, `./${field}.js`]))
    return { ...withEndings('/index.js', ...fields.map(field => `/${field}.js`)), [`${stem}/package.json`]: manifest }
  }
  return { ...(kind === 'virtual' || kind === 'late' ? {} : withEndings('.js')), ...markers(standInFor(stem)) }
}

const standInFor = stem => stem.replace('src/', 'other/') + '.js'

/** Each host's way to swap a path, to make one up, and to write a file while the importer is loaded. */
function settingsFor(host, project, targets, hostSettings) {
  const { extensions, place, mainFiles, mainFields, isBrowser, hasFilter } = hostSettings
  const { conditions, followsLinks, aliasField, extensionAlias } = hostSettings
  const aliasFields = aliasField === 'custom' ? [['custom']] : undefined
  const stemsOf = (...kinds) => targets.filter(({ kind }) => kinds.includes(kind)).map(({ stem }) => stem)
  const swaps = Object.fromEntries(
    stemsOf('swapped', 'virtual').map(stem => [project.path(stem), project.path(standInFor(stem))]),
  )
  const late = Object.fromEntries(stemsOf('late').map(stem => [project.path(`${stem}.js`), marker(`${stem}.js`)]))
  for (const file of Object.keys(late)) fs.rmSync(file, { force: true })
  const writeLate = () => Object.entries(late).forEach(([file, text]) => fs.writeFileSync(file, text))
  const external = stemsOf('external').map(stem => project.path(`${stem}.js`))
  const hasSwaps = Object.keys(swaps).length > 0
  const defined = object => Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined))

  if (host === 'webpack' || host === 'rspack') {
    project.write({
      'late.cjs': `module.exports = function (code) { for (const [file, text] of ${JSON.stringify(Object.entries(late))}) require('fs').writeFileSync(file, text); return code }`,
    })
    const conditionNames = conditions && [...conditions, '...']
    const resolve = defined({
      extensions,
      mainFiles,
      mainFields,
      alias: swaps,
      conditionNames,
      aliasFields: aliasFields?.flat(),
    })
    // webpack knows `extensionAlias` from 5.74.
    const isTooOld = host === 'webpack' && process.env.FIRST_RELEASES
    const top = { top: resolve, byDependency: { byDependency: { esm: resolve } } }[place]
    return {
      rules: [{ test: /src.main\.js$/, loader: project.path('late.cjs'), ...(place === 'rule' && { resolve }) }],
      hasDefaultExtensions: true,
      config: {
        target: isBrowser ? 'web' : 'node',
        resolve: {
          ...top,
          ...defined({ symlinks: followsLinks, extensionAlias: isTooOld ? undefined : extensionAlias }),
        },
      },
    }
  }
  if (host === 'esbuild') {
    const setup = ({ onStart, onResolve }) => {
      if (hasSwaps)
        onResolve({ filter: /^\.\// }, ({ path: id, resolveDir }) => ({ path: swaps[path.join(resolveDir, id)] }))
      // esbuild lists a folder once per build, so a file can come no later than this.
      onStart(writeLate)
    }
    return {
      after: [{ name: 'user', setup }],
      external,
      config: defined({
        resolveExtensions: extensions,
        mainFields,
        conditions,
        preserveSymlinks: !followsLinks,
        platform: isBrowser ? 'browser' : 'node',
      }),
    }
  }
  const handler = (id, importer) => (importer && id.startsWith('./') && swaps[path.join(importer, '..', id)]) || null
  const plugin = {
    name: 'user',
    enforce: 'pre',
    ...(hasSwaps && { resolveId: hasFilter ? { filter: { id: /^\.\/[a-z]\d$/ }, handler } : handler }),
    transform: (_, id) => void (/src.main\.js$/.test(id) && writeLate()),
  }
  const config = {
    vite: { resolve: defined({ extensions, mainFields, conditions, preserveSymlinks: !followsLinks }) },
    rollup: { preserveSymlinks: !followsLinks },
    rolldown: {
      platform: isBrowser ? 'browser' : 'node',
      resolve: defined({
        extensions,
        mainFields,
        mainFiles,
        aliasFields,
        extensionAlias,
        conditionNames: conditions,
        symlinks: followsLinks,
      }),
    },
  }[host]
  return {
    after: [plugin],
    external,
    config,
    commonjs: isBrowser,
    nodeResolve: {
      extensions: extensions ?? ['.mjs', '.js', '.json', '.node'],
      mainFields,
      browser: isBrowser,
      exportConditions: conditions,
    },
  }
}

test.for(BUNDLERS)('%s', { timeout: TIMEOUT }, async host => {
  const property = fc.asyncProperty(
    fc.array(target, { minLength: 4, maxLength: 8 }),
    settings,
    async (generated, hostSettings) => {
      const targets = generated.map((one, index) => ({ ending: '', ...one, stem: `src/t${index}` }))
      const mapped = targets
        .filter(({ kind }) => kind === 'browser-map')
        .map(({ stem }) => [`./${stem}.js`, `./${standInFor(stem)}`])
      const files = Object.assign({}, ...targets.map(filesOf))
      const ofKind = wanted => targets.filter(({ kind }) => kind === wanted)
      const entries = ofKind('conditional').map(({ stem, conditions }) => [
        `#${path.basename(stem)}`,
        { ...Object.fromEntries(conditions.map(name => [name, `./${stem}-${name}.js`])), default: `./${stem}.js` },
      ])
      const project = createProject(
        {
          ...files,
          'package.json': {
            name: 'app',
            imports: Object.fromEntries(entries),
            ...(mapped.length && { [hostSettings.aliasField]: Object.fromEntries(mapped) }),
          },
          'jsconfig.json': tsconfig({ paths: { '@/*': ['./src/*'] } }),
        },
        { links: Object.fromEntries(ofKind('linked').map(({ stem }) => [stem, `real/${stem}`])) },
      )
      const filesReached = async (start, fromEntry, plugin) => {
        const imports = targets.map(
          // An entry of `imports` has no relative twin. Its judge is the build without us.
          ({ kind, stem, ending }, index) =>
            `import v${index} from '${kind === 'conditional' ? '#' : start}${path.basename(stem)}${ending}'\n`,
        )
        project.write({
          'entry.js': `export { default } from '${fromEntry}main.js'`,
          'src/main.js': `${imports.join('')}export default [${targets.map((_, index) => `v${index}.file`)}]`,
        })
        const { code } = await build(host, project, { ...settingsFor(host, project, targets, hostSettings), plugin })
        // An external file tells the name that the output has for it.
        const module = { exports: {} }
        new Function('module', 'exports', 'require', code)(module, module.exports, file => ({ file }))
        return module.exports.default
      }
      const twins = await filesReached('./', './src/', false)
      const expected = twins.map((file, index) => allowingForTypeScript(file, targets[index], files, hostSettings))
      expect(await filesReached('@/', '@/', true)).toEqual(expected)
      project.dispose()
    },
  )
  await fc.assert(property, { ...runs(25), endOnFailure: true })
})
