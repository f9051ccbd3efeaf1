// What the migrations that edit configs have in common.
import type { Place } from '../../core/diagnostics/errors.ts'
import type { JsonPath } from '../../core/disk/json.ts'
import type { Config } from '../../core/tsconfig/config.ts'
import type { Change } from '../../edit/replace.ts'
import type { TextFile } from '../../edit/text-file.ts'
import type { Alias, Aliases } from '../project/aliases.ts'
import type { Skipped, Tree } from '../project/files.ts'
import type { Workspace } from '../project/workspace.ts'
import type { Site } from './proof.ts'
import { AliasError } from '../../core/diagnostics/errors.ts'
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
import { isToolConfig } from '../project/tool-configs.ts'
import { withConfigs } from './proof.ts'

/** `tsconfig.json`, `jsconfig.app.json`, `base.tsconfig.json` */
const CONFIG_NAME = /(?:^|[.-])[jt]sconfig(?:[.-].*)?\.json$/
/** The first wildcard of `src/a?.ts`. */
const WILDCARD = /[*?]/

/** What lies in these is the app's own, even if it is called `app.config.ts`. */
const SOURCE_FOLDERS = ['src', 'app', 'lib']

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
  const { aliases } = survey(workspace, tree, (source, specifier, alias) => {
    if (specifier.kind !== 'ambient') sites.push({ source, specifier, alias })
  })
  return { sites, aliases }
}

export function basesOf({ disk, engine: { project } }: Workspace, config: Config): Config[] {
  return [config.layers.json.data.extends].flat().flatMap(written => {
    const path = typeof written === 'string' && findExtended(written, config.folder, disk, project.packages)
    return (path && project.configs.get(path)) || []
  })
}

/**
 * The configs among `files` and those in `more`, each after its bases. That takes in those that no source falls under,
 * such as one for the build.
 */
export function allConfigs(workspace: Workspace, files: string[], skipped: Skipped[], more: string[] = []): Config[] {
  const found = new Set<Config>()
  const add = (config: Config): void => {
    if (found.has(config)) return
    for (const base of basesOf(workspace, config)) add(base)
    found.add(config)
  }
  for (const path of new Set([...files.filter(file => CONFIG_NAME.test(basename(file))), ...more])) {
    try {
      const config = workspace.engine.project.configs.get(path)
      if (config) add(config)
    } catch (error) {
      if (!(error instanceof AliasError)) throw error
      skipped.push({ file: path, cause: `it is no valid config (${error.message})` })
    }
  }
  return [...found]
}

export function toolConfigsOf({ engine, root }: Workspace, tree: Tree): string[] {
  // shadcn's command line writes imports by the aliases in its components.json.
  const named = tree.files.filter(file => isToolConfig(file) || basename(file) === 'components.json')
  return named.filter(file => {
    const top = engine.project.packages.scopeOf(dirname(file)) ?? root
    const folders = file.slice(top.length).split('/')
    return !folders.some(name => SOURCE_FOLDERS.includes(name))
  })
}

/** Where an alias is still needed by a file that no migration edits: a stylesheet, a tool's config, or a source that is generated or outside the root. */
export function findOtherUses(workspace: Workspace, tree: Tree, aliases: readonly Alias[]): Map<Alias, Place> {
  const { disk, root, engine } = workspace
  const uses = aliases.flatMap(alias => alias.uses)
  const configs = [...new Set(uses.flatMap(use => use.config ?? []))]
  const filesAt = (path: string): string[] => (disk.isFolder(path) ? filesUnder(workspace, path, []) : [path])
  const generated = tree.ignored
    .filter(path => basename(path)[0] !== '.')
    .flatMap(filesAt)
    .filter(file => configs.some(config => config.counts(file) && config.includes(file)))
  const patterns = [
    ...configs.flatMap(({ lists }) => [...lists.files, ...lists.include]),
    ...uses.flatMap(use => use.targets).flatMap(target => target.paths),
  ]
  const outside = [...new Set(patterns.map(fixedPart))]
    .filter(start => !contains(root, start) && !contains(start, root) && !engine.project.isInstalled(start))
    .flatMap(filesAt)
  const sources = [...generated, ...outside].filter(
    file => canHoldSpecifiers(file) && disk.system.stat(disk.native(file)),
  )
  const tools = aliases.some(({ rule }) => rule.source === 'baseUrl') ? toolConfigsOf(workspace, tree) : []
  return findMentions(workspace, tree, aliases, [...sources, ...tools])
}

/** The folder in which a pattern's first wildcard looks, or a plain path itself. */
function fixedPart(pattern: string): string {
  const [start] = pattern.replace(ANY, '*').split(WILDCARD)
  return start === pattern ? pattern : dirname(`${start}_`)
}
