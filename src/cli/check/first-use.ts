// Tells an alias that is new from one that is dead. A new one leads to files that only relative imports reach so far.
import type { Path } from '../../common/paths.ts'
import type { Alias } from '../../project/aliases.ts'
import type { Workspace } from '../../project/workspace.ts'
import type { Fix } from './findings.ts'
import type { ImportsByFile } from './unused.ts'
import { dirname, isRelative, resolveFrom, withoutSlash } from '../../common/paths.ts'
import { ANY } from '../../common/patterns.ts'
import { isCatchAll, patternsOf } from '../../core/index.ts'
import { nameUnder } from '../../project/targets.ts'

/** Says how to start using an alias, if it could serve an import that no alias in use could. */
export function howToStart(workspace: Workspace, alias: Alias, all: Alias[], imports: ImportsByFile): Fix | undefined {
  const inUse = all.filter(other => other.imports > 0 && !isCatchAll(other.rule))
  let fix: Fix | undefined
  for (const [importer, texts] of imports) {
    const engine = workspace.engineFor(importer)
    for (const text of texts.filter(isRelative)) {
      const path = withoutSlash(resolveFrom(dirname(importer), text))
      const nameBy = (one: Alias): string | undefined =>
        namesOf(one, path).find(name => {
          const answer = engine.resolve(name, importer)
          return answer?.kind === 'file' && answer.rule.key === one.rule.key
        })
      const specifier = nameBy(alias)
      if (!specifier || inUse.some(nameBy)) continue
      if (text.startsWith('../')) return { kind: 'start-using', specifier, canMigrate: true }
      fix ??= { kind: 'start-using', specifier, canMigrate: false }
    }
  }
  return fix
}

/** The names that an alias may give to a path. */
function namesOf({ rule, uses }: Alias, path: Path): string[] {
  const targets = new Set(uses.flatMap(use => use.targets).flatMap(target => target.paths))
  const pattern = patternsOf(rule).at(-1) ?? ''
  // A target of the `alias` option may be a folder without a star.
  const forms = [...targets].flatMap(target => [target, `${withoutSlash(target)}/${ANY}`])
  return forms.flatMap(target => nameUnder(pattern, target, path) ?? [])
}
