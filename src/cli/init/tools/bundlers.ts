// Finds the bundler configs of a package, and the bases that they extend.
import type { Path } from '../../../common/paths.ts'
import type { Package } from '../package.ts'
import type { Setup } from '../setup.ts'
import type { Document, Entry } from '../syntax/value.ts'
import type { Bundler } from './known-bundlers.ts'
import { readText } from '../../../project/sources.ts'
import { importedFile } from '../outcome.ts'
import { importedAs } from '../syntax/bindings.ts'
import { configsIn, exportOf } from '../syntax/exported.ts'
import { Value } from '../syntax/value.ts'
import { readBundler } from './bundler-config.ts'
import { findConfigs, readConfig, readFile, SCRIPT_ENDING } from './common.ts'
import { BUNDLERS, ESBUILD, VITE } from './known-bundlers.ts'

/** The keys of a bundler's config. A file such as `webpack.paths.js` has none of them. */
const CONFIG_KEYS = ['entry', 'input', 'output', 'mode', 'module', 'resolve', 'plugins', 'build', 'test', 'server']
/** `build.mjs`, `scripts/bundle.js` */
const BUILD_SCRIPT = new RegExp(`^(?:(?:scripts|build|config|tools)/)?[^/]+${SCRIPT_ENDING}`)
/** `vite.config.ts`, `vitest.workspace.json` */
const VITE_CONFIG = /^vite(?:st)?\.(?:config|workspace)\./
/** `vite -c other.js`, `vite build client`: the config is not the one in the package's folder. */
const POINTS_ELSEWHERE = /\s(?:-c|--config|-r|--root)\b|^vite\s+(?:\w+\s+)?(?!build|dev|serve|preview)[\w.]/

export function readBundlers(owner: Package): Setup[] {
  const setups: Setup[] = []
  for (const tool of BUNDLERS) {
    const paths = new Set(configsOf(owner, tool))
    // The loop also visits the bases that it adds.
    for (const path of paths) {
      // Vitest may be pointed at Vite's config.
      if (setups.some(({ place }) => place.file === path)) continue
      for (const setup of readPath(owner, tool, path)) {
        const bases = basesOf(owner, setup)
        const own = bases.filter(base => owner.files.includes(base) && looksLikeConfig(owner.open(base)))
        for (const base of own) paths.add(base)
        setups.push(
          withFixedBases(
            owner,
            tool,
            setup,
            bases.filter(base => !paths.has(base)),
          ),
        )
      }
    }
  }
  const viteCommands = ['vite', 'vitest'].flatMap(program => owner.linesOf(program))
  const runsPlainVite = viteCommands.some(command => !POINTS_ELSEWHERE.test(command))
  if (runsPlainVite && !owner.findsConfig(VITE_CONFIG))
    setups.push(readObject(owner, VITE, exportOf(owner.draft('vite.config.mjs', 'export default {}\n'))))
  return [...setups, ...readEsbuild(owner)]
}

const readPath = (owner: Package, tool: Bundler, path: Path): Setup[] =>
  readFile(owner, tool, path, config => readBundler(owner, tool, config))

const basesOf = ({ engine }: Package, { bases = [], place }: Setup): Path[] =>
  bases.flatMap(specifier => importedFile(engine, specifier, place.file) ?? [])

/** Adds what a config gets from bases that `init` does not edit, such as one that several packages share. */
function withFixedBases(owner: Package, tool: Bundler, setup: Setup, files: Path[]): Setup {
  const paths = new Set(files)
  const bases: Setup[] = []
  for (const path of paths) {
    const read = readPath(owner, tool, path)
    bases.push(...read)
    for (const base of read.flatMap(one => basesOf(owner, one))) paths.add(base)
  }
  const rows = bases.flatMap(base => base.rows)
  for (const row of rows) row.cause ??= 'outside'
  const isWired = setup.isWired || bases.some(base => base.isWired)
  return {
    ...setup,
    rows: [...rows, ...setup.rows],
    oldPlugins: [...bases, setup].flatMap(one => one.oldPlugins ?? []),
    isWired,
    cause: isWired ? undefined : setup.cause,
  }
}

function readObject(owner: Package, tool: Bundler, config: Value): Setup {
  return readConfig(owner, tool, { config, bases: [], isWrapped: false }, () => readBundler(owner, tool, config))
}

function configsOf(owner: Package, { programs }: Bundler): Path[] {
  const [program] = programs
  // `webpack.config.js`, `config/webpack.prod.js`
  const name = new RegExp(`^(?:(?:configs?|build|${program})/)?${program}\\.[\\w.-]+${SCRIPT_ENDING}`)
  const hasUsualName = (path: Path): boolean => owner.nameOf(path).includes(`${program}.config.`)
  return findConfigs(owner, name, programs).filter(path => hasUsualName(path) || looksLikeConfig(owner.open(path)))
}

function looksLikeConfig(document: Document | undefined): boolean {
  // `build: 'dist'` is not a setting, but a path for another config to use.
  const isSetting = ({ key = '', value }: Entry): boolean =>
    key === 'mode' || (CONFIG_KEYS.includes(key) && value.text === undefined)
  const exported = document ? configsIn(exportOf(document)) : []
  return exported.some(({ config, bases }) => bases.length > 0 || config.entries().some(isSetting))
}

/** Reads esbuild's options. It has no config file: a script passes them to `build` or `context`. */
function readEsbuild(owner: Package): Setup[] {
  if (!owner.fieldOf('esbuild')) return []
  const namesEsbuild = (path: Path): boolean => Boolean(readText(path)?.text.includes('esbuild'))
  const scripts = owner.filesNamed(BUILD_SCRIPT).filter(namesEsbuild)
  const builds = scripts.flatMap(path => owner.open(path) ?? []).flatMap(esbuildOptionsIn)
  return builds
    .filter(options => options.get('bundle').literal === true)
    .map(options => readObject(owner, ESBUILD, options))
}

function esbuildOptionsIn(document: Document): Value[] {
  return document.script.nodes.flatMap(node => {
    const callee = node.type === 'CallExpression' ? importedAs(document.script, node.callee) : undefined
    const isBuild = callee?.module === 'esbuild' && ['build', 'context'].includes(callee.name)
    return isBuild ? new Value(document, node).arguments.slice(0, 1) : []
  })
}
