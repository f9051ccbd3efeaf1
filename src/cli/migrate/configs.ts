// What the migrations that edit configs have in common.
import type { Place } from '../../common/errors.ts'
import type { Alias, Aliases } from '../../project/aliases.ts'
import type { ProjectIndex } from '../../project/project-index.ts'
import type { Site } from './proof.ts'
import { basename, contains } from '../../common/paths.ts'
import { canHoldSpecifiers } from '../../edit/find.ts'
import { filesAt, fixedPartOf } from '../../project/files.ts'
import { findMentions } from '../../project/mentions.ts'
import { survey } from '../../project/survey.ts'
import { isOwnConfigFile } from '../../project/tool-configs.ts'

export type UsedSite = Site & { alias: Alias | undefined }

export function collectSites(project: ProjectIndex): { sites: UsedSite[]; aliases: Aliases } {
  const sites: UsedSite[] = []
  const { aliases } = survey(project, (source, specifier, alias) => {
    if (specifier.kind !== 'ambient') sites.push({ source, specifier, alias })
  })
  return { sites, aliases }
}

/**
 * Finds aliases that are still needed by a file that no migration edits: a stylesheet, a tool's config, or a source
 * that is generated or outside the root.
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
  const sources = [...generated, ...outside].filter(file => canHoldSpecifiers(file) && disk.exists(file))
  const tools = aliases.some(({ rule }) => rule.source === 'baseUrl')
    ? project.toolConfigs.filter(isOwnConfigFile).map(({ file }) => file)
    : []
  return findMentions(project, aliases, [...sources, ...tools])
}
