// A Babel config counts as Jest's if the app uses Jest and the config targets the running Node.
import type { Path } from '../common/paths.ts'
import type { Engine } from '../core/index.ts'
import { isObject, parseJson } from '../common/json.ts'
import { dependenciesIn } from '../common/manifest.ts'
import { ancestors, basename, childOf, extname, toNative } from '../common/paths.ts'
import { appFolder } from './config-files.ts'

const { createRequire } = process.getBuiltinModule('node:module')

const JEST_PACKAGES = ['jest', 'babel-jest', 'ts-jest', 'jest-cli']
const JEST_CONFIGS = ['js', 'cjs', 'mjs', 'ts', 'cts', 'mts', 'json'].map(extension => `jest.config.${extension}`)

/** As in `jest --coverage` and `tsc && jest`. */
const JEST_COMMAND = /(?:^|[\s/])jest(?:\.js)?(?:\s|$)/

/** Whether the app uses Jest. A monorepo often installs it at the top, so the packages above the app count too. */
export function usesJest(engine: Engine): boolean {
  const { disk, packages } = engine
  return [...ancestors(appFolder(engine))].some(folder => {
    const manifest = packages.manifest(folder)
    if (!manifest) return false
    const { data } = manifest
    const installed = dependenciesIn(manifest, ['dependencies', 'devDependencies'])
    const scripts = Object.values(isObject(data.scripts) ? data.scripts : {})
    return (
      data.jest !== undefined ||
      JEST_PACKAGES.some(name => installed.includes(name)) ||
      scripts.some(script => JEST_COMMAND.test(String(script))) ||
      JEST_CONFIGS.some(name => disk.file(childOf(folder, name)))
    )
  })
}

/** Whether a config targets only the running Node. `options` is the config as written, or as Babel has merged it. */
export function targetsRunningNode(options: unknown): boolean {
  if (!isObject(options)) return false
  const presets: unknown[] = Array.isArray(options.presets) ? options.presets : []
  const optionsOfPresets = presets.map(preset =>
    Array.isArray(preset) ? (preset[1] as unknown) : (preset as { options?: unknown } | null)?.options,
  )
  const named = optionsOfPresets.flatMap(own => (isObject(own) && own.targets ? [own.targets] : []))
  // A preset's own targets replace those at the top.
  return (named.length ? named : [options.targets]).every(isRunningNode)
}

function isRunningNode(targets: unknown): boolean {
  if (!isObject(targets)) return String(targets) === 'current node'
  const { node, ...others } = targets
  return !Object.keys(others).length && [true, 'current', process.versions.node].includes(node as string)
}

/**
 * Like `targetsRunningNode`, without loading Babel. Most configs for Jest are plain data. Returns false if only Babel
 * can tell.
 */
export function isWrittenForRunningNode(path: Path, { disk }: Engine): boolean {
  const text = disk.config(path) ?? ''
  if (!text.includes('current')) return false
  try {
    const written = readConfig(path, text)
    return isObject(written) && !written.env && !written.overrides && targetsRunningNode(written)
  } catch {
    // Babel reads more kinds of file, and reports a broken one itself.
    return false
  }
}

function readConfig(file: Path, text: string): unknown {
  const name = basename(file)
  if (name === 'package.json') return parseJson(text, file).data.babel
  if (name === '.babelrc' || extname(`/${name}`) === '.json') return parseJson(text, file).data
  const loaded = createRequire(toNative(file))(toNative(file)) as { default?: unknown }
  return loaded.default ?? loaded
}
