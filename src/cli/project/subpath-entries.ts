// An alias in the terms of package.json `imports`, which are narrower: a key starts with `#`, and a target names whole files.
import type { Engine } from '../../core/engine.ts'
import type { Config } from '../../core/tsconfig/config.ts'
import { basename, contains, dirname, relative } from '../../core/paths.ts'
import { ANY } from '../../core/sources/patterns.ts'
import { hasScriptExtension } from '../../core/scripts.ts'
import { compiledName, moduleResolutionOf, writesJavaScript } from './forms.ts'
import { fileAt } from './reach.ts'

/** `@utils/*` becomes `#utils/*`. Most versions of Node refuse `#/`, so `@/*` takes the name of its folder. */
export function subpathKey(
  key: string,
  target: string,
  packageFolder: string,
  isTaken: (key: string) => boolean,
): string {
  const rest = key.replace(/^[@~#$]+(?:\/(?=[^*]))?/, '')
  const folder = target.includes(ANY) ? dirname(target.split(ANY)[0] + ANY) : dirname(target)
  const named = /^[^/*]/.test(rest)
    ? rest
    : (folder === packageFolder ? 'root' : basename(folder).replace(/[^\p{L}\p{N}_.-]/gu, '-')) +
      (rest[0] === '*' ? `/${rest}` : rest)
  for (let number = 1; ; number++) {
    const candidate = `#${number > 1 ? named.replace(/^[^/*]*/, start => start + number) : named}`
    if (!isTaken(candidate)) return candidate
  }
}

/**
 * The target with the extension and index that `paths` may leave out. After a `*` at the end, each import brings its own.
 * `sample` is a file that the target reaches, which shows how any other ending goes on.
 */
export function wholeTarget(
  engine: Engine,
  target: string,
  config: Config | undefined,
  sample?: string,
): string | undefined {
  if (target.endsWith(ANY)) return target
  if (!target.includes(ANY)) {
    const file = fileAt(engine, target)
    return file && compiledName(file, config)
  }
  if (hasScriptExtension(target)) return compiledName(target, config)
  const suffix = target.split(ANY)[1]
  const whole = sample && compiledName(sample, config)
  return whole?.includes(suffix) ? target + whole.slice(whole.lastIndexOf(suffix) + suffix.length) : target
}

/** The config that compiles a target for Node to run, and where the target lands. A bundler reads the sources instead. */
export function outputForNode(
  engine: Engine,
  target: string,
  packageFolder: string,
): { config: Config; path: string } | undefined {
  const config = engine.importer(target.endsWith(ANY) ? `${target}.ts` : target.replace(/\.([cm]?)js(x?)$/, '.$1ts$2'))
    .scope.owner?.config
  if (
    !writesJavaScript(config) ||
    !/^node(?:16|next)$/.test(moduleResolutionOf(config) ?? '') ||
    ![config.path, config.outDir].every(path => contains(packageFolder, path))
  )
    return undefined
  const path = engine.project.outputs.emitted(target, config, config.outDir)
  return path ? { config, path } : undefined
}

export const asSubpathTarget = (path: string, packageFolder: string): string =>
  relative(packageFolder, path).replace(ANY, '*')
