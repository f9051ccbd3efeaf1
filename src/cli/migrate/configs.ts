// What the migrations that edit configs have in common.
import type { Place } from '../../common/errors.ts'
import type { Path } from '../../common/paths.ts'
import type { Alias, Aliases } from '../../project/aliases.ts'
import type { ProjectIndex } from '../../project/project-index.ts'
import type { ReadSite } from './proof.ts'
import { basename, contains } from '../../common/paths.ts'
import { canHoldSpecifiers } from '../../edit/find.ts'
import { filesAt, filesUnder, fixedPartOf } from '../../project/files.ts'
import { findMentions } from '../../project/mentions.ts'
import { survey } from '../../project/survey.ts'
import { findBaseUrlUses } from './tool-uses.ts'

export type UsedSite = ReadSite & { alias: Alias | undefined }

export function collectSites(project: ProjectIndex): { sites: UsedSite[]; aliases: Aliases } {
  const sites: UsedSite[] = []
  const { aliases } = survey(project, (source, specifier, alias) => {
    if (specifier.kind !== 'ambient') sites.push({ source, specifier, alias })
  })
  return { sites, aliases }
}

/**
 * Finds aliases that are still needed by a file that no migration edits: a stylesheet, a tool's config, or a source
 * that is generated, outside the root or behind a link.
 */
export function findOtherUses(project: ProjectIndex, aliases: readonly Alias[]): Map<Alias, Place> {
  const { workspace } = project
  const { disk, root, engine } = workspace
  const uses = aliases.flatMap(alias => alias.uses)
  const configs = [...new Set(uses.flatMap(use => use.config ?? []))]

  const generated = project.ignored
    .filter(path => basename(path)[0] !== '.')
    .flatMap(path => filesAt(workspace, path))
    .filter(file => configs.some(config => config.counts(file) && config.includes(file)))
  const patterns = [
    ...configs.flatMap(({ lists }) => [...lists.files, ...lists.include]),
    ...uses.flatMap(use => use.targets).flatMap(target => target.paths),
  ]
  const outside = [...new Set(patterns.map(fixedPartOf))]
    .filter(start => !contains(root, start) && !contains(start, root) && !engine.isInstalled(start))
    .flatMap(path => filesAt(workspace, path))
  const sources = [...generated, ...outside, ...filesBehindLinks(project)].filter(
    file => canHoldSpecifiers(file) && disk.exists(file),
  )
  const baseUrls = aliases.filter(({ rule }) => rule.source === 'baseUrl')
  return new Map([...findBaseUrlUses(project, baseUrls), ...findMentions(project, aliases, sources)])
}

/** The files that the project reaches only through a link. A compiler counts them as its own. */
function filesBehindLinks({ workspace, files, gitignore }: ProjectIndex): Path[] {
  const { disk, engine, root } = workspace
  const links: Path[] = []
  const found = new Set<Path>()
  const onLink = (link: Path): void => void links.push(link)
  filesUnder(workspace, root, [], (path, isFolder) => !gitignore.matches(path, isFolder), onLink)
  const visited = new Set<Path>()
  // The loop also visits the links that it adds.
  for (const link of links) {
    const real = disk.real(link)
    if (visited.has(real) || contains(real, root) || engine.isInstalled(real)) continue
    visited.add(real)
    for (const file of disk.isFolder(real) ? filesUnder(workspace, real, [], undefined, onLink) : [real])
      found.add(file)
  }
  for (const file of files) found.delete(file)
  return [...found]
}
