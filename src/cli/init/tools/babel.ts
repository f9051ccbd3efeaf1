// Babel gets our plugin only in place of babel-plugin-module-resolver. Otherwise a bundler or Jest resolves the
// aliases.
import type { Path } from '../../../common/paths.ts'
import type { Package } from '../package.ts'
import type { Matcher } from '../rows.ts'
import type { Row, Setup } from '../setup.ts'
import type { Reading, Tool } from './common.ts'
import picomatch from 'picomatch'
import { NAME } from '../../../common/errors.ts'
import { ancestors, childOf, dirname, resolveFrom } from '../../../common/paths.ts'
import { readText } from '../../../project/sources.ts'
import { expressionMatcher, foldersRow, objectRows, opaqueRow, prefixMatcher, relativeTo, tableRow } from '../rows.ts'
import { configsIn, exportOf } from '../syntax/exported.ts'
import { Value } from '../syntax/value.ts'
import { byHand, readConfig } from './common.ts'

const ENTRY = `${NAME}/babel`
const BABEL: Tool = { name: 'Babel', line: `plugins: ['${ENTRY}']`, needs: ['@babel/core', 'Babel'], isNamed: true }
const PACKAGE = 'babel-plugin-module-resolver'

/** `.babelrc`, `.babelrc.js`, `babel.config.json` */
const CONFIG_NAME = /^(?:\.babelrc|babel\.config)(?:\.(?:[cm]?[jt]s|json))?$/
/** `'module-resolver'`, `require.resolve('babel-plugin-module-resolver')` */
const PLUGIN_NAME = /^(?:require(?:\.resolve)?\()?["'`](?:babel-plugin-)?module-resolver["'`]\)?$/
/** The names that module-resolver looks for with `cwd: 'babelrc'`. */
const FOUND_CONFIGS = ['.babelrc', '.babelrc.js', 'babel.config.js']
const KNOWN_OPTIONS = ['root', 'alias', 'extensions', 'cwd', 'loglevel']
const GROUP_REFERENCE = /\\(\d+)/g

export function readBabel(owner: Package): Setup[] {
  const paths = [...owner.filesNamed(CONFIG_NAME), ...(owner.manifest.babel ? [owner.manifestPath] : [])]
  return paths.flatMap(path => {
    const document = owner.open(path)
    if (!document) return readText(path)?.text.includes('module-resolver') ? [byHand(BABEL, path)] : []
    const exported = exportOf(document)
    const configs = configsIn(path === owner.manifestPath ? exported.get('babel') : exported)
    const setups = configs.flatMap(({ config, ...rest }) =>
      sectionsOf(config)
        .flatMap(section => section.get('plugins').items())
        .filter(plugin => PLUGIN_NAME.test(nameOf(plugin)))
        .map(plugin => readConfig(owner, BABEL, { config, ...rest }, () => readPlugin(owner, plugin))),
    )
    const isNamed = document.script.nodes.some(
      node => node.type === 'ArrayExpression' && PLUGIN_NAME.test(nameOf(new Value(document, node))),
    )
    return setups.length || !isNamed ? setups : [byHand(BABEL, path)]
  })
}

/** The config, and its parts under `env` and `overrides`. */
function sectionsOf(config: Value): Value[] {
  const environments = config.get('env').entries()
  return [config, ...environments.map(({ value }) => value), ...config.get('overrides').items()]
}

function nameOf(plugin: Value): string {
  const name = plugin.isArray ? plugin.items()[0] : plugin
  return name?.node ? plugin.document.script.sourceOf(name.node) : ''
}

function readPlugin(owner: Package, plugin: Value): Reading {
  const { editor, script } = plugin.document
  const options = (plugin.isArray && plugin.items()[1]) || plugin.part(undefined)
  const cwd = options.get('cwd')
  const folderOf = (importer: Path): Path => workingFolder(owner, cwd.text, importer)
  const unknown = options
    .entries()
    .filter(({ key = '' }) => !KNOWN_OPTIONS.includes(key) || (key === 'cwd' && cwd.text === undefined))
  const rows = [
    ...unknown.map(({ key, value }) => ({ ...opaqueRow(value), key: key ?? value.source })),
    ...objectRows(options.get('alias'), (key, target) =>
      tableRow(matcherOf(key), target, (text, importer) => relativeTo(folderOf(importer))(text, importer)),
    ),
    ...rootRows(options.get('root'), folderOf),
  ]
  return {
    rows,
    oldPlugins: [
      {
        package: PACKAGE,
        trace: /["'](?:babel-plugin-)?module-resolver["']|babel-module/,
        rows,
        remove: () => plugin.remove(),
      },
    ],
    isWired: script.text.includes(ENTRY),
    wire: () => plugin.addAfter(editor.quote(ENTRY)),
    rewrites: 'scripts',
    // module-resolver leaves the extension to the next tool, as our plugin does.
    hasOwnExtensions: true,
  }
}

/** The folder that module-resolver starts its paths from. Two values of `cwd` make that differ from file to file. */
function workingFolder({ engine: { disk, packages }, folder }: Package, cwd = '.', importer: Path): Path {
  if (cwd === 'packagejson') return packages.scopeOf(dirname(importer)) ?? folder
  if (cwd !== 'babelrc') return resolveFrom(folder, cwd)
  const hasConfig = (above: Path): boolean =>
    FOUND_CONFIGS.some(name => disk.exists(childOf(above, name))) || Boolean(packages.manifest(above)?.data.babel)
  return [...ancestors(dirname(importer))].find(hasConfig) ?? folder
}

function matcherOf(key: string): Matcher {
  if (!key.startsWith('^') && !key.endsWith('$')) return prefixMatcher(key)
  return expressionMatcher(key, '', (match, target) =>
    target.replace(GROUP_REFERENCE, (_, group) => match[Number(group)] ?? ''),
  )
}

function rootRows(root: Value, folderOf: (importer: Path) => Path): Row[] {
  if (root.isAbsent) return []
  const { texts } = root
  if (!texts) return [opaqueRow(root)]
  if (texts.some(text => picomatch.scan(text).isGlob)) return [{ ...opaqueRow(root), key: 'root', cause: 'glob' }]
  const row = foldersRow('root', root.place, importer => texts.map(text => resolveFrom(folderOf(importer), text)))
  return [{ ...row, cause: root.isShared ? 'shared' : undefined, remove: () => root.remove() }]
}
