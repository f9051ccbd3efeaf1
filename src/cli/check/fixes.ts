// Each fix for an import is tried on the matcher before it is proposed.
import type { Engine } from '../../core/engine.ts'
import type { Config } from '../../core/tsconfig/config.ts'
import type { Rule } from '../../core/types.ts'
import type { Reach } from '../project/reach.ts'
import type { Fix } from './findings.ts'
import { patternsOf, rulesFor } from '../../core/sources/catalog.ts'
import { isCatchAll } from '../../core/decide.ts'
import { nearestFile } from '../../core/diagnostics/miss.ts'
import { nearest } from '../../core/diagnostics/nearest.ts'
import { extname, relative, resolveFrom } from '../../core/paths.ts'
import { ANY, fillStar } from '../../core/sources/patterns.ts'
import { reach } from '../project/reach.ts'
import { absentPart } from '../project/targets.ts'

const SIGIL = /^[@~#$]+\/?/

export function findFix(
  engine: Engine,
  specifier: string,
  importer: string,
  conditions: readonly string[],
  { trace }: Reach,
): Fix | undefined {
  const works = (name: string): boolean => reach(engine, name, importer, conditions).rule !== undefined
  const config = trace.importer.scope.owner?.config
  const extension = extname(`/${specifier}`)
  for (const { rule } of trace.steps.map(step => step.match)) {
    const shorter = specifier.slice(0, -extension.length)
    if (extension && rule.targets.some(target => target.endsWith(`*${extension}`)) && works(shorter))
      return { kind: 'doubled-extension', specifier: shorter, extension, rule }
    const doubled = config && rule.targets.map(written => doubledFolder(engine, config, rule, written)).find(Boolean)
    if (doubled) return doubled
  }
  const rules = rulesFor(engine, importer).filter(rule => !isCatchAll(rule))
  const mistyped = rules.find(rule => hasUnderscoreForStar(rule) && specifier.startsWith(rule.key.slice(0, -1)))
  if (mistyped) return withStars(mistyped)
  const respelled = SIGIL.test(specifier)
    ? rules
        .flatMap(patternsOf)
        .flatMap(pattern => respellings(specifier, pattern))
        .find(works)
    : undefined
  if (respelled) return { kind: 'respell', specifier: respelled }
  const file = nearestFile(engine.disk, trace)
  return file ? { kind: 'similar-file', file } : undefined
}

/** What the specifier may have been meant as, under one key. */
function respellings(specifier: string, pattern: string): string[] {
  const [prefix] = pattern.split('*')
  const [name, start] = [specifier, prefix].map(text => text.replace(SIGIL, ''))
  if (prefix === pattern) return name === start || nearest(specifier, [pattern], 1) ? [pattern] : []
  const head = specifier.split('/', prefix.split('/').length - 1).join('/')
  return [
    ...(name.startsWith(start) ? [prefix + name.slice(start.length)] : []),
    ...(`${name}/` === start ? [`${prefix}index`] : []),
    ...(start.length > 3 && nearest(`${head}/`, [prefix], 2) ? [prefix + specifier.slice(head.length + 1)] : []),
  ]
}

/** Markdown turns a pair of `*` into a pair of `_`, and tutorials are copied from there. */
export const hasUnderscoreForStar = ({ key, targets }: Rule): boolean =>
  !key.includes('*') && /(?:^|\W)_$/.test(key) && targets.some(target => /\/[_*](?:\.\w+)?$/.test(target))

export function withStars({ key, targets, source }: Rule): Fix {
  return {
    kind: 'redeclare',
    key: `${key.slice(0, -1)}*`,
    targets: targets.map(target => target.replace(/\/_(?=(?:\.\w+)?$)/, '/*')),
    source,
  }
}

/** A target that was written from the config's folder, though `baseUrl` makes it start elsewhere. */
export function doubledFolder(engine: Engine, config: Config, rule: Rule, written: string): Fix | undefined {
  if (rule.source !== 'paths' || !config.baseUrl) return undefined
  const [actual, meant] = [config.baseUrl, config.layers.compilerOptions.get('paths')!.folder].map(base =>
    resolveFrom(base, fillStar(written, ANY)),
  )
  if (!absentPart(engine, actual) || absentPart(engine, meant)) return undefined
  return {
    kind: 'doubled-folder',
    baseUrl: config.ruleOf('baseUrl').targets[0],
    written,
    target: relative(config.baseUrl, meant).replace(ANY, '*'),
  }
}
