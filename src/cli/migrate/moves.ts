// Which entry of package.json `imports` a key of `paths` becomes.
import type { Engine } from '../../core/engine.ts'
import type { JsonObject } from '../../core/disk/json.ts'
import type { Config } from '../../core/tsconfig/config.ts'
import type { Alias, Use } from '../project/aliases.ts'
import type { Reach } from '../project/reach.ts'
import type { Cause } from './plan.ts'
import { isObject } from '../../core/disk/json.ts'
import { memo } from '../../core/memo.ts'
import { contains, join } from '../../core/paths.ts'
import { hasScriptExtension } from '../../core/scripts.ts'
import { moduleResolutionOf } from '../project/forms.ts'
import { asSubpathTarget, outputForNode, subpathKey, wholeTarget } from '../project/subpath-entries.ts'
import { absentPart } from '../project/targets.ts'

export interface Move {
  manifest: string
  key: string
  value: string | string[]
  /** Whether package.json has this very entry already. */
  exists: boolean
  /** Where the entry leads among the sources, with `ANY` for its `*`. */
  target: string
  /** Set when the entry names this config's output. */
  builder?: Config
}

export class Moves {
  private readonly entries = new Map<string, Map<string, unknown>>()

  constructor(private readonly editable: ReadonlySet<string>) {}

  /** For the package in `folder`. `reached` holds what that package's imports reach through the alias. */
  plan(
    { rule }: Alias,
    { engine, config, targets }: Use,
    folder: string | undefined,
    reached: readonly Reach[],
  ): Move | Cause {
    if (rule.key[0] === '*') return 'catch-all'
    if (!folder || !this.editable.has(join(folder, 'package.json'))) return 'no-package'
    if (
      /^(?:node|node10|classic)$/.test(moduleResolutionOf(config!) ?? '') ||
      config!.option('resolvePackageJsonImports') === false
    )
      return 'old-resolution'
    const paths = targets.flatMap(target => target.paths)
    if (paths.length > 1 && paths.filter(path => !absentPart(engine, path)).length !== 1) return 'fallbacks'
    const path = paths.length > 1 ? paths.find(candidate => !absentPart(engine, candidate)) : paths[0]
    const target =
      path &&
      wholeTarget(engine, path, config, reached.map(({ code, declaration }) => code ?? declaration).find(Boolean))
    if (!target) return 'no-target'
    if (!contains(folder, target) || engine.project.isInstalled(target)) return 'outside-package'

    const hasAssets = reached.some(({ code }) => code && !hasScriptExtension(code) && !code.endsWith('.json'))
    const output = hasAssets ? undefined : outputForNode(engine, target, folder)
    // The compiler copies no declaration file to the output, so those are found by a second target.
    const places = !output
      ? [target]
      : reached.some(({ code, declaration }) => declaration && !code)
        ? [output.path, target]
        : [output.path]
    const written = places.map(place => asSubpathTarget(place, folder))
    const value = written.length > 1 ? written : written[0]
    const entries = this.entriesOf(engine, folder)
    const key = subpathKey(
      rule.key,
      target,
      folder,
      candidate => entries.has(candidate) && JSON.stringify(entries.get(candidate)) !== JSON.stringify(value),
    )
    const exists = entries.has(key)
    entries.set(key, value)
    return { manifest: join(folder, 'package.json'), key, value, exists, target, builder: output?.config }
  }

  private entriesOf({ project }: Engine, folder: string): Map<string, unknown> {
    return memo(this.entries, folder, () => {
      const imports = project.packages.manifest(folder)?.data.imports
      return new Map(Object.entries<JsonObject[string]>(isObject(imports) ? imports : {}))
    })
  }
}
