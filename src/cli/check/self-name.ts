// TypeScript does not know the option "selfName". It needs a key of "paths" that says the same.
import type { Path } from '../../common/paths.ts'
import type { Engine } from '../../core/index.ts'
import type { Problem } from './findings.ts'
import { dirname, join, relative } from '../../common/paths.ts'
import { isTypeScript } from '../../common/scripts.ts'
import { packageNameOf } from '../../common/specifier.ts'

/** The problem of an import that only `selfName` resolves, in a file that tsc checks. */
export function findUnknownSelfName(engine: Engine, specifier: string, importer: Path): Problem | undefined {
  const answer = engine.options.selfName ? engine.resolve(specifier, importer) : undefined
  const { owner } = engine.importer(importer).scope
  if (answer?.kind !== 'file' || answer.rule.source !== 'selfName' || owner?.reason !== 'includes') return undefined
  const { config } = owner
  if (!isTypeScript(importer) && !config.option('checkJs')) return undefined
  const name = packageNameOf(specifier)!
  const linked = engine.packages.find(name, dirname(importer))
  if (linked && !engine.packages.manifest(linked)?.data.exports) return undefined
  const [key, rest] = specifier === name ? [name, '.'] : [`${name}/*`, '*']
  const declared = config.layers.compilerOptions.get('paths')
  const file = declared?.value ? declared.json.file : config.path
  const target = relative(config.baseUrl ?? dirname(file), join(dirname(answer.rule.locate()!.file), rest))
  return { code: 'undeclared-alias', specifier, isSelfName: true, fix: { kind: 'declare', key, target, config: file } }
}
