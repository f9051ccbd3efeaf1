import type { Entry, Files } from '../../common/files.ts'
import type { Path } from '../../common/paths.ts'
import type { Step } from '../decide.ts'
import type { Engine, Trace } from '../engine.ts'
import type { LookupType } from '../types.ts'
import { memo } from '../../common/memo.ts'
import { Choices } from '../../common/nearest.ts'
import { ancestors, basename, childOf, showFrom, withoutSlash } from '../../common/paths.ts'
import { hasScriptExtension, isDeclaration } from '../../common/scripts.ts'
import { describeStarred, findForgottenStar } from './stars.ts'
import { describeRule } from './wording.ts'

/** The message for an import that reached nothing, the same in every host. Paths in it are relative to the root. */
export function describeMiss(
  engine: Engine,
  specifier: string,
  importerPath: Path,
  conditions?: readonly string[],
  requestType?: LookupType,
): string {
  const trace = engine.trace(specifier, importerPath, conditions, requestType)
  const { disk, root } = engine
  const show = (path: Path): string => showFrom(root, path)
  const lines = [
    `Cannot resolve ${JSON.stringify(specifier)} from ${show(trace.importer.path)}`,
    ...trace.steps.flatMap(step => describeStep(step, show)),
  ]
  if (!trace.steps.length) {
    const config = trace.importer.scope.owner?.config
    const where = config
      ? `${show(config.path)}, the config that owns this file`
      : 'any config that applies to this file'
    lines.push(`  cause:   no alias matches in ${where}`)
  }
  const cure = findForgottenStar(engine, specifier, importerPath, trace.answer)
  if (cure) lines.push(`  fix:     ${describeStarred(cure)}`)
  const similar = cure ? undefined : nearestFile(disk, trace)
  if (similar) {
    const remark = isDeclaration(similar) ? ' (a declaration file, which has no code)' : ''
    lines.push(`  nearest: ${show(similar)}${remark}`)
  }
  return lines.join('\n')
}

function describeStep({ match: { rule, targets, blocks }, tried }: Step, show: (path: Path) => string): string[] {
  const lines = [`  rule:    ${describeRule(rule, show)}`]
  if (blocks) {
    const otherCause = rule.source === 'imports' ? ', or has no valid target under these conditions' : ''
    lines.push(`  cause:   the rule blocks this specifier${otherCause}`)
  }
  const isGarbled = rule.targets.some(target => target.includes('\uFFFD'))
  if (isGarbled) lines.push('  cause:   the file that holds this rule is not saved as UTF-8')
  const packages = targets
    .filter(target => target.kind === 'package')
    .map(({ request }) => `the package ${JSON.stringify(request)}`)
  const places = [...packages.reverse(), ...[...new Set(tried)].map(show)]
  if (places.length) lines.push(`  tried:   ${places.join('\n           ')}`)
  return lines
}

/** An existing file that one of the targets was probably meant to be. */
export function nearestFile(disk: Files, { steps }: Trace): Path | undefined {
  for (const target of steps.flatMap(step => step.match.targets)) {
    const found = target.kind === 'path' && mostSimilarPath(disk, withoutSlash(target.path))
    if (found) return found
  }
}

/** In `a.d.ts` the `.d.ts`, and in `a.test.ts` the `.ts`. */
const EXTENSION = /\.d\.[cm]?ts$|(?<=.)\.[^.]+$/

const stemOf = (name: string): string => name.replace(EXTENSION, '')

interface Names {
  /** Each name, by itself and by its stem. */
  byStem: Map<string, string>
  choices: Choices
}

/** Many imports may miss in one folder, so its names are prepared once for each listing. */
const knownNames = new WeakMap<readonly Entry[], Map<boolean, Names>>()

function namesIn(entries: readonly Entry[], withFiles: boolean): Names {
  const ofFolder = memo(knownNames, entries, () => new Map())
  return memo(ofFolder, withFiles, () => {
    const names = entries.filter(entry => withFiles || !entry.isFile()).map(entry => entry.name)
    const byStem = new Map(names.flatMap(name => [stemOf(name), name].map((key): [string, string] => [key, name])))
    return { byStem, choices: new Choices([...byStem.keys()]) }
  })
}

/**
 * Finds the most similar existing path. From the deepest folder that exists, it takes the most similar name at each
 * step.
 */
function mostSimilarPath(disk: Files, path: Path): Path | undefined {
  const steps = [...ancestors(path)]
  const depth = steps.findIndex((step, index) => index > 0 && disk.isFolder(step))
  if (depth < 0) return undefined
  let current = steps[depth]
  for (const name of [...steps.slice(0, depth).reverse().map(basename), 'index']) {
    const isLast = name === basename(path) || name === 'index'
    const { byStem, choices } = namesIn(disk.entries(current), isLast)
    const wanted = hasScriptExtension(name) ? stemOf(name) : name
    const choice = choices.nearest(wanted, Math.max(2, Math.floor(wanted.length / 3)))
    if (choice === undefined) return undefined
    current = childOf(current, byStem.get(choice)!)
    if (!disk.isFolder(current)) return current
  }
}
