import type { Compiler } from 'webpack'
import type { HostConfig } from '../../core/index.ts'
import { childOf, dirname, toNative, toPath } from '../../common/paths.ts'
import { namedTsconfig } from '../shared/named-tsconfig.ts'

type Setting = string | boolean | { configFile?: string; references?: string | string[] } | undefined

/** The config that webpack's `resolve.tsconfig` or Rspack's `resolve.tsConfig` names. */
export function tsconfigOf(compiler: Compiler): HostConfig | undefined {
  const { context, resolve, plugins } = compiler.options
  const isRspack = 'rspack' in compiler
  const name = isRspack ? 'tsConfig' : 'tsconfig'
  const value = (resolve as Record<string, Setting>)[name]
  const { configFile, references } = typeof value === 'object' ? value : { configFile: value, references: undefined }
  // Rspack starts a relative path at the working directory.
  const file = isRspack && typeof configFile === 'string' ? toNative(toPath(configFile)) : configFile
  const named = namedTsconfig(`resolve.${name}`, file, { folder: context, plugins })
  if (!named || !Array.isArray(references)) return named
  // A list replaces the config's own references.
  const base = named.path.endsWith('.json') ? named.path : childOf(named.path, 'tsconfig.json')
  const text = JSON.stringify({ extends: base, references: references.map(path => ({ path })) })
  return { ...named, path: childOf(dirname(base), `<${named.setting}>`), text }
}
