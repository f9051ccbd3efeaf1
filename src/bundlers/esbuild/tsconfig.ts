import type { BuildOptions } from 'esbuild'
import type { HostConfig } from '../../core/index.ts'
import { unlessBroken } from '../../common/errors.ts'
import { isObject, parseJson } from '../../common/json.ts'
import { childOf, toPath } from '../../common/paths.ts'
import { namedTsconfig } from '../shared/named-tsconfig.ts'

/** The compiler options that declare aliases. */
const ALIAS_OPTIONS = ['paths', 'baseUrl']

/**
 * The config that `tsconfig` or `tsconfigRaw` gives. A raw config that says nothing about aliases only sets up the
 * compiler, so the aliases still come from the files.
 */
export function tsconfigOf({ tsconfig, tsconfigRaw, absWorkingDir, plugins }: BuildOptions): HostConfig | undefined {
  if (!tsconfigRaw) return namedTsconfig('tsconfig', tsconfig, { folder: absWorkingDir, plugins })
  const path = childOf(toPath(absWorkingDir ?? '.'), '<tsconfigRaw>')
  const text = typeof tsconfigRaw === 'string' ? tsconfigRaw : JSON.stringify(tsconfigRaw)
  // esbuild reports a broken text itself.
  const { extends: base, compilerOptions } = unlessBroken(() => parseJson(text, path).data) ?? {}
  const declaresAliases = isObject(compilerOptions) && ALIAS_OPTIONS.some(name => name in compilerOptions)
  return base || declaresAliases ? { setting: 'tsconfigRaw', path, text } : undefined
}
