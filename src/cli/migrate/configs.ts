// What the migrations that edit configs have in common.
import type { Place } from '../../core/diagnostics/errors.ts'
import type { JsonPath } from '../../core/disk/json.ts'
import type { Config } from '../../core/tsconfig/config.ts'
import type { Change } from '../../edit/replace.ts'
import type { TextFile } from '../../edit/text-file.ts'
import type { Alias, Aliases } from '../project/aliases.ts'
import type { Tree } from '../project/files.ts'
import type { Workspace } from '../project/workspace.ts'
import type { Site } from './proof.ts'
import { memo } from '../../core/memo.ts'
import { basename, contains, dirname } from '../../core/paths.ts'
import { ANY } from '../../core/sources/patterns.ts'
import { findExtended } from '../../core/tsconfig/extends.ts'
import { canHoldSpecifiers } from '../../edit/find.ts'
import { removeJson, setJson } from '../../edit/json.ts'
import { readTextFile } from '../../edit/text-file.ts'
import { filesUnder } from '../project/files.ts'
import { findMentions } from '../project/mentions.ts'
import { survey } from '../project/survey.ts'
import { withConfigs } from './proof.ts'

/** Edits to config files, held in memory. */
export class ConfigEdits {
  private readonly files = new Map<string, Change>()

  constructor(private readonly workspace: Workspace) {}

  get changes(): Change[] {
    return [...this.files.values()].filter(({ before, after }) => before.text !== after.text)
  }

  set(path: string, at: JsonPath, value: unknown): void {
    this.edit(path, file => setJson(file, at, value))
  }

  remove(path: string, at: JsonPath): void {
    this.edit(path, file => removeJson(file, at))
  }

  /** The project as it would be after the edits so far. */
  preview(): Workspace {
    return withConfigs(
      this.workspace,
      this.changes.map(change => change.after),
    )
  }

  private edit(path: string, edit: (file: TextFile) => TextFile): void {
    const change = memo(this.files, path, () => {
      const file = readTextFile(this.workspace.disk.native(path))
      return { before: file, after: file }
    })
    change.after = edit(change.after)
  }
}

export type UsedSite = Site & { alias: Alias | undefined }

export function collectSites(workspace: Workspace, tree: Tree): { sites: UsedSite[]; aliases: Aliases } {
  const sites: UsedSite[] = []
  const { aliases } = survey(
    workspace,
    tree,
    (source, specifier, alias) => specifier.kind === 'ambient' || sites.push({ source, specifier, alias }),
  )
  return { sites, aliases }
}

export function basesOf({ disk, engine: { project } }: Workspace, config: Config): Config[] {
  return [config.layers.json.data.extends].flat().flatMap(written => {
    const path = typeof written === 'string' && findExtended(written, config.folder, disk, project.packages)
    return (path && project.configs.get(path)) || []
  })
}

/** Where an alias is still needed by a file that no migration edits: a stylesheet, or a source that is generated or outside the root. */
export function findOtherUses(workspace: Workspace, tree: Tree, aliases: readonly Alias[]): Map<Alias, Place> {
  const { disk, root, engine } = workspace
  const uses = aliases.flatMap(alias => alias.uses)
  const configs = [...new Set(uses.flatMap(use => use.config ?? []))]
  const filesAt = (path: string): string[] => (disk.isFolder(path) ? filesUnder(workspace, path, []) : [path])
  const startOf = (pattern: string): string =>
    /[*?]/.test(pattern) || pattern.includes(ANY) ? dirname(`${pattern.split(/[*?]/)[0].split(ANY)[0]}_`) : pattern
  const generated = tree.ignored
    .filter(path => basename(path)[0] !== '.')
    .flatMap(filesAt)
    .filter(file => configs.some(config => config.counts(file) && config.includes(file)))
  const starts = [
    ...configs.flatMap(({ lists }) => [...lists.files, ...lists.include]),
    ...uses.flatMap(use => use.targets).flatMap(target => target.paths),
  ].map(startOf)
  const outside = [...new Set(starts)]
    .filter(start => !contains(root, start) && !contains(start, root) && !engine.project.isInstalled(start))
    .flatMap(filesAt)
  return findMentions(
    workspace,
    tree,
    aliases,
    [...generated, ...outside].filter(file => canHoldSpecifiers(file) && disk.system.stat(disk.native(file))),
  )
}
