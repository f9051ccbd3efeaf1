// A plain `resolveId` for the hosts that unplugin serves and that have no adapter of ours, such as Bun, Farm and unloader.
// Such a host cannot be asked to resolve a request, so we finish each answer ourselves.
import type { ExternalIdResult } from 'unplugin'
import type { Path } from '../common/paths.ts'
import type { Answer, Options } from '../core/index.ts'
import type { ImportRequest } from '../host/import-request.ts'
import { AliasError } from '../common/errors.ts'
import { conditionsIn } from '../common/manifest.ts'
import { toNative } from '../common/paths.ts'
import { isBuiltin, looksLikeAlias } from '../common/specifier.ts'
import {
  describeMiss,
  Engine,
  IMPORT,
  isSubpathRule,
  manifestOf,
  requestTypeOfStylesheet,
  subpathMapOf,
} from '../core/index.ts'
import { isSpeculative } from '../edit/uses.ts'
import { isInstalledName } from '../host/import-request.ts'
import { LiveEngine } from '../host/live-engine.ts'
import { negotiate, runSync } from '../host/negotiate.ts'
import { findPackageCode } from '../host/package-files.ts'
import { importerFor, isEntryFile } from './shared/importers.ts'

type Resolved = string | ExternalIdResult

export function genericResolveId(
  options: Options,
): (specifier: string, importerId: string | undefined) => Resolved | null {
  const engine = new LiveEngine(options, {})
  let isBusy = false
  return (specifier, importerId) => {
    // In unloader, the packages that we load on demand pass through this very hook.
    if (isBusy || specifier[0] === '\0') return null
    isBusy = true
    try {
      engine.catchUp()
      if (!importerId && isEntryFile(engine, specifier)) return null
      return resolve(engine, { specifier, importer: importerFor(engine, importerId), conditions: IMPORT })
    } finally {
      isBusy = false
    }
  }
}

function resolve(engine: LiveEngine, importRequest: ImportRequest): Resolved | null {
  const { specifier, importer, conditions } = importRequest
  // A stylesheet finds its files by other rules, which only the host knows.
  const answer = requestTypeOfStylesheet(importer) ? undefined : engine.answer(specifier, importer, conditions)
  if (!answer || dependsOnConditions(engine, answer, importer)) return null
  if (answer.kind === 'external') return { id: answer.url, external: true }
  const outcome = runSync(negotiate<Resolved>({ engine }, importRequest, answer), offer => {
    if (offer.kind === 'file') return { found: toNative(offer.path) + offer.query }
    if (offer.kind !== 'package') return {}
    if (isBuiltin(offer.request)) return { found: { id: offer.request, external: true } }
    const file = findPackageCode(offer.request, offer.from, [...conditions, ...(engine.options.conditions ?? [])])
    return { found: file && toNative(file) + offer.query }
  })
  if (outcome.kind === 'found') return outcome.found
  // The host or another plugin may know the name, unless it is plainly an alias.
  const mayBeKnown =
    !looksLikeAlias(specifier) || isInstalledName(engine, importRequest) || isSpeculative(engine, importRequest, answer)
  if (mayBeKnown && !(answer.kind === 'missing' && answer.final)) return null
  throw new AliasError(describeMiss(engine, specifier, importer, conditions))
}

/** Whether an entry of package.json has targets for several conditions. Only the host knows which of them hold. */
function dependsOnConditions(engine: Engine, { rule }: Answer, importer: Path): boolean {
  if (!isSubpathRule(rule)) return false
  const entry = subpathMapOf(manifestOf(engine, importer)!, rule.source === 'imports' ? 'imports' : 'exports').entries[
    rule.key
  ]
  const known = ['types', 'default', ...(engine.options.conditions ?? [])]
  return conditionsIn(entry).some(name => !known.includes(name))
}
