// Decides whether an import is written as an alias or as a relative path. `migrate` and the lint rule both ask here.
import type { Path } from '../../common/paths.ts'
import type { Specifier } from '../../edit/specifier.ts'
import type { Decision } from './each-import.ts'
import type { Site } from './proof.ts'
import type { Surroundings } from './surroundings.ts'
import { ancestors, commonFolder, dirname, isRelative, relativeName } from '../../common/paths.ts'
import { Engine } from '../../core/index.ts'
import { conditionsOf } from '../../host/import-request.ts'
import { isPartial } from '../../project/partial-names.ts'
import { reach } from '../../project/reach.ts'
import { firstProven, forEachImport } from './each-import.ts'
import { reachOf } from './proof.ts'
import { surroundingsOf } from './surroundings.ts'
import { toAlias } from './to-alias.ts'
import { toRelative } from './to-relative.ts'

type Form = 'alias' | 'relative' | 'any'

export interface Style {
  prefer: 'alias' | 'relative'
  /** How many `../` may stay. */
  maxParents: number
  /** The form for a file beside the importer. */
  sameFolder: Form
  /** The form for a file below the importer's folder. */
  subfolders: Form
  /** Whether all imports between the files of a folder are relative. */
  isUnit?: (folder: Path) => boolean
}

export const DEFAULT_STYLE: Style = { prefer: 'alias', maxParents: 0, sameFolder: 'relative', subfolders: 'any' }

/** The `../../` of `../../a`, or the whole of `..` */
const PARENTS = /^(?:\.\.(?:\/|$))*/

const parentsIn = (specifier: string): number => PARENTS.exec(specifier)![0].split('..').length - 1

/** The name that an import should have. Returns undefined if it is fine as it is. */
export function restyle(site: Site, style: Style, surroundings: Surroundings): Decision {
  const { text } = site.specifier
  const form = style.prefer === 'relative' ? 'relative' : formFor(site, style)
  if (form === 'any') return undefined
  if (!isRelative(text)) return form === 'relative' ? toRelative(site, surroundings) : undefined
  if (form === 'alias') return toAlias(site, surroundings)
  return style.prefer === 'alias' ? withoutDetour(site) : undefined
}

function formFor({ source: { engine, path }, specifier }: Site, style: Style): Form {
  const { text } = specifier
  const { maxParents, sameFolder, subfolders, isUnit } = style
  const parents = parentsIn(text)
  const goesTooFar = parents > maxParents
  // Most relative imports need no look at the disk.
  if (isRelative(text) && !goesTooFar && sameFolder !== 'alias' && subfolders !== 'alias') return 'any'
  if (isPartial(specifier)) return 'any'
  const file = fileOf(engine, specifier, path)
  const folder = dirname(path)
  const shared = file && commonFolder([folder, dirname(file)])
  if (shared && isUnit && [...ancestors(shared)].some(isUnit)) return 'relative'
  const ofPlace = shared !== folder ? 'any' : dirname(file!) === folder ? sameFolder : subfolders
  return ofPlace === 'any' && goesTooFar ? 'alias' : ofPlace
}

/** The file behind an import. The matcher's cached answer serves most aliases. */
function fileOf(engine: Engine, specifier: Specifier, importer: Path): Path | undefined {
  const conditions = conditionsOf(specifier)
  const answer = engine.resolve(specifier.text, importer, conditions)
  if (answer?.kind === 'file') return answer.linkPath
  if (answer?.kind !== 'missing' && !isRelative(specifier.text)) return undefined
  const { code, declaration } = reach(engine, specifier.text, importer, conditions)
  return code ?? declaration
}

/** Shortens `../pages/title` to `./title`, for an importer in `pages`. */
function withoutDetour(site: Site): Decision {
  const reached = reachOf(site)
  if (!reached.aim) return undefined
  const name = relativeName(dirname(site.source.path), reached.aim) + reached.query
  return parentsIn(name) < parentsIn(site.specifier.text) ? firstProven(site, [name]) : undefined
}

/** Turns `../` imports into aliases. An alias stays, even if its file is beside the importer. */
export const toAliases = forEachImport(project => {
  const surroundings = surroundingsOf(project)
  return site => (isRelative(site.specifier.text) ? restyle(site, DEFAULT_STYLE, surroundings) : undefined)
})

export const toRelatives = forEachImport(project => {
  const surroundings = surroundingsOf(project)
  const style: Style = { ...DEFAULT_STYLE, prefer: 'relative' }
  return site => restyle(site, style, surroundings)
})
