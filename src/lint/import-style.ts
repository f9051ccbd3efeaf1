import type Picomatch from 'picomatch'
import type { Site } from '../cli/migrate/proof.ts'
import type { Style } from '../cli/migrate/style.ts'
import type { Path } from '../common/paths.ts'
import type { LintRule, RuleContext } from './rule.ts'
import { DEFAULT_STYLE, restyle } from '../cli/migrate/style.ts'
import { lazy } from '../common/lazy.ts'
import { memo } from '../common/memo.ts'
import { contains, showFrom, withoutSlash } from '../common/paths.ts'
import { splitAt } from '../common/specifier.ts'
import { BROKEN_CONFIG, visitImports } from './each-import.ts'
import { LintedProject } from './project.ts'

const picomatch = lazy<typeof Picomatch>('picomatch')
/** The `../../` of `../../a.css`, which no wildcard matches, or the `./` of `./src/*` */
const LEADING_DOTS = /^(?:\.\.?\/)+/

interface RuleOptions extends Partial<Omit<Style, 'isUnit'>> {
  relativeWithin?: string | string[]
  ignore?: string | string[]
}

const FORMS = { enum: ['alias', 'relative', 'any'] }
const GLOB = { type: 'string', minLength: 1 }
const GLOBS = { anyOf: [GLOB, { type: 'array', items: GLOB }] }

export const importStyle: LintRule = {
  meta: {
    type: 'suggestion',
    docs: { description: 'Write each import as an alias or as a relative path, as the options say' },
    fixable: 'code',
    schema: [
      {
        type: 'object',
        additionalProperties: false,
        properties: {
          prefer: { enum: ['alias', 'relative'] },
          maxParents: { type: 'integer', minimum: 0 },
          sameFolder: FORMS,
          subfolders: FORMS,
          relativeWithin: GLOBS,
          ignore: GLOBS,
        },
      },
    ],
    messages: { rename: 'Import {{name}} instead of {{specifier}}.', ...BROKEN_CONFIG },
  },
  create(context: RuleContext) {
    const { relativeWithin = [], ignore = [], ...chosen } = (context.options[0] ?? {}) as RuleOptions
    const isIgnored = matcherOf([ignore].flat())
    const unitGlobs = [relativeWithin].flat().map(glob => withoutSlash(glob.replace(LEADING_DOTS, '')))
    const isUnitName = matcherOf(unitGlobs)
    return visitImports(context, (site, project) => {
      const [name] = splitAt(site.specifier.text, '?')
      if ([site.specifier.text, name, name.replace(LEADING_DOTS, '')].some(isIgnored)) return undefined
      const isUnit = (folder: Path): boolean => namesOf(folder, site, project).some(isUnitName)
      const decision = restyle(
        site,
        { ...DEFAULT_STYLE, ...chosen, isUnit: unitGlobs.length ? isUnit : undefined },
        project,
      )
      if (!decision || !('name' in decision)) return undefined
      const data = { name: JSON.stringify(decision.name), specifier: JSON.stringify(site.specifier.text) }
      return { messageId: 'rename', data, name: decision.name }
    })
  },
}

const matchers = new Map<string, (text: string) => boolean>()

function matcherOf(globs: string[]): (text: string) => boolean {
  return memo(matchers, globs.join('\0'), () => {
    const matches = globs.length ? picomatch()(globs, { dot: true }) : undefined
    return text => matches?.(text) ?? false
  })
}

/** A folder's path from the root of the project, and from the importer's package. In a monorepo, a glob may mean either. */
function namesOf(folder: Path, { source: { engine, path } }: Site, { workspace }: LintedProject): string[] {
  const starts = [workspace.root, engine.importer(path).scope.packageFolder ?? workspace.root]
  return starts.filter(start => start !== folder && contains(start, folder)).map(start => showFrom(start, folder))
}
