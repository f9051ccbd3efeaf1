// A Babel config is plainly Jest's when the app uses Jest and the config targets the running Node.
import type { Project } from '../core/project.ts'
import { isObject, parseJson } from '../core/disk/json.ts'
import { ancestors, basename, extname } from '../core/paths.ts'
import { appFolder } from './config-files.ts'

const { createRequire } = process.getBuiltinModule('node:module')

const JEST_PACKAGES = ['jest', 'babel-jest', 'ts-jest', 'jest-cli']
const JEST_CONFIGS = ['js', 'cjs', 'mjs', 'ts', 'cts', 'mts', 'json'].map(extension => `jest.config.${extension}`)

/** As in `jest --coverage` and `tsc && jest`. */
const JEST_COMMAND = /(?:^|[\s/])jest(?:\.js)?(?:\s|$)/

/** A monorepo often installs Jest at its top, so the packages above the app count too. */
export function usesJest(project: Project): boolean {
  const { disk, packages } = project
  return [...ancestors(appFolder(project))].some(folder => {
    const data = packages.manifest(folder)?.data
    if (!data) return false
    const installed = { ...(data.dependencies as object), ...(data.devDependencies as object) }
    const scripts = Object.values(isObject(data.scripts) ? data.scripts : {})
    return (
      data.jest !== undefined ||
      JEST_PACKAGES.some(name => name in installed) ||
      scripts.some(script => JEST_COMMAND.test(String(script))) ||
      JEST_CONFIGS.some(name => disk.file(folder, name))
    )
  })
}

/** `options` is a config as it is written, or as Babel has merged it. */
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
 * Most configs for Jest are plain data, and then Babel need not be loaded to learn that it has nothing to do.
 * `false` where only Babel can tell.
 */
export function isWrittenForRunningNode(path: string, { disk }: Project): boolean {
  const text = disk.config(path) ?? ''
  if (!text.includes('current')) return false
  try {
    const written = readConfig(disk.native(path), text)
    return isObject(written) && !written.env && !written.overrides && targetsRunningNode(written)
  } catch {
    // Babel reads more kinds of file, and reports a broken one in its own words.
    return false
  }
}

function readConfig(file: string, text: string): unknown {
  const name = basename(file.replaceAll('\\', '/'))
  if (name === 'package.json') return parseJson(text, file).data.babel
  if (name === '.babelrc' || extname(`/${name}`) === '.json') return parseJson(text, file).data
  const loaded = createRequire(file)(file) as { default?: unknown }
  return loaded.default ?? loaded
}
