import type { Disk } from '../disk/disk.ts'
import type { Engine, Trace } from '../engine.ts'
import type { LookupType } from '../types.ts'
import { nearest } from './nearest.ts'
import { ancestors, basename, extname, relative, withoutSlash, withSlash } from '../paths.ts'
import { isDeclaration } from '../scripts.ts'
import { describeRule } from './wording.ts'

/** The message for an import that reached nothing, the same in every host. Paths in it are relative to the root. */
export function describeMiss(
  engine: Engine,
  specifier: string,
  importerPath: string,
  conditions?: readonly string[],
  requestType?: LookupType,
): string {
  const trace = engine.trace(specifier, importerPath, conditions, requestType)
  const { disk, settings } = engine.project
  const show = (path: string): string => relative(settings.root, disk.inner(path)).replace(/^\.\//, '') || '.'
  const lines = [`Cannot resolve ${JSON.stringify(specifier)} from ${show(trace.importer.path)}`]
  for (const { match, tried } of trace.steps) {
    lines.push(`  rule:    ${describeRule(match.rule, show)}`)
    const paths = [...new Set(tried)].map(show)
    if (match.blocks)
      lines.push(
        `  cause:   the rule blocks this specifier${match.rule.source === 'imports' ? ', or has no valid target under these conditions' : ''}`,
      )
    if (match.rule.targets.some(target => target.includes('\uFFFD')))
      lines.push('  cause:   the file that holds this rule is not saved as UTF-8')
    for (const target of match.targets)
      if (target.kind === 'package') paths.unshift(`the package ${JSON.stringify(target.request)}`)
    if (paths.length) lines.push(`  tried:   ${paths.join('\n           ')}`)
  }
  const config = trace.importer.scope.owner?.config
  if (!trace.steps.length)
    lines.push(
      `  cause:   no alias matches in ${config ? `${show(config.path)}, the config that owns this file` : 'any config that applies to this file'}`,
    )
  const similar = nearestFile(disk, trace)
  if (similar)
    lines.push(
      `  nearest: ${show(similar)}${isDeclaration(similar) ? ' (a declaration file, which holds no code)' : ''}`,
    )
  return lines.join('\n')
}

/** An existing file that one of the targets was probably meant to be. */
export function nearestFile(disk: Disk, { steps }: Trace): string | undefined {
  for (const target of steps.flatMap(step => step.match.targets)) {
    const found = target.kind === 'path' && respell(disk, withoutSlash(target.path))
    if (found) return found
  }
}

const stemOf = (name: string): string => name.replace(/\.d\.[cm]?ts$|(?<=.)\.[^.]+$/, '')

function respell(disk: Disk, path: string): string | undefined {
  const steps = [...ancestors(path)]
  const depth = steps.findIndex((step, index) => index > 0 && disk.isFolder(step))
  if (depth < 0) return undefined
  let current = steps[depth]
  for (const name of [...steps.slice(0, depth).reverse().map(basename), 'index']) {
    const isLast = name === basename(path) || name === 'index'
    const names = [...disk.entries(current)].filter(entry => isLast || !entry.isFile()).map(entry => entry.name)
    const wanted = /^\.(?:[cm]?[jt]sx?)$/.test(extname(`/${name}`)) ? stemOf(name) : name
    const spellings = new Map(
      names.flatMap(known => [
        [stemOf(known), known],
        [known, known],
      ]),
    )
    const choice = nearest(wanted, spellings.keys(), Math.max(2, Math.floor(wanted.length / 3)))
    if (choice === undefined) return undefined
    current = withSlash(current) + spellings.get(choice)
    if (!disk.isFolder(current)) return current
  }
}
