import type { JsonObject } from '../../common/json.ts'
import type { Manifest } from '../../common/manifest.ts'
import type { Path } from '../../common/paths.ts'
import type { Engine } from '../../core/index.ts'
import type { ProjectIndex } from '../../project/project-index.ts'
import type { Command } from '../../project/scripts.ts'
import type { Document } from './syntax/value.ts'
import { fieldListing } from '../../common/manifest.ts'
import { memo } from '../../common/memo.ts'
import { ancestors, contains, dirname, join, toNative, withSlash } from '../../common/paths.ts'
import { hasScriptExtension, isDeclaration } from '../../common/scripts.ts'
import { ParseFailure } from '../../edit/specifier.ts'
import { toTextFile } from '../../edit/text-file.ts'
import { commandsOf, configsNamedBy, lineOf, runs } from '../../project/scripts.ts'
import { readText } from '../../project/sources.ts'
import { Workspace } from '../../project/workspace.ts'
import { Editor } from './syntax/editor.ts'
import { Script } from './syntax/script.ts'

/** `vite.config.ts`, `.eslintrc.js`, `sum.test.ts`, `test/sum.ts` */
const NOT_THE_APP = /\.(?:config|test|spec|stories)\.|(?:^|\/)(?:\.|(?:__)?tests?(?:__)?\/)/
/** `examples/shop/vite.config.ts` */
const APP_CONFIG = /\/(?:vite|webpack|rspack|rsbuild|rollup|next|nuxt|astro|metro|docusaurus|vue)\.config\.\w+$/
/** `sum.test.ts`, `__tests__/sum.ts` */
export const TEST_FILE = /\.(?:test|spec)\.|\/__tests__\//
/** Programs that build an app, with or without a config. */
const BUILDERS =
  'vite vitepress webpack next nuxt astro expo docusaurus gatsby parcel ng react-scripts vue-cli-service'.split(' ')

/**
 * A folder whose tools are set up together. It has a package.json, or it is a project that shares the one above it, as
 * in Nx.
 */
export class Package {
  readonly workspace: Workspace
  readonly manifestPath: Path
  /** The package's own package.json. It is empty for a project that shares one. */
  readonly manifest: JsonObject
  readonly sharesManifest: boolean
  /** The files that package.json applies to. */
  readonly filesInScope: Path[]
  /** The package's files, without those of the packages and projects inside it. */
  readonly files: Path[]
  /** The configs that were opened, and the new ones. */
  readonly documents = new Map<string, Document | undefined>()
  /** A source that represents the app. It need not exist. */
  readonly importer: Path
  private readonly nearestManifest: Manifest
  /** The commands that scripts run in this package, including those that change to its folder from above. */
  private readonly commands: Command[]

  /** `projects` holds the folders of all projects that share a package.json. */
  constructor(
    readonly project: ProjectIndex,
    readonly folder: Path,
    private readonly projects: readonly Path[] = [],
  ) {
    const outer = project.workspace
    this.workspace = folder === outer.root ? outer : new Workspace({ ...outer.options, root: toNative(folder) })
    const { packages } = this.engine
    const manifest = (this.nearestManifest = packages.nearest(folder)!)
    this.manifestPath = manifest.file
    this.sharesManifest = manifest.folder !== folder
    this.manifest = this.sharesManifest ? {} : manifest.data
    this.filesInScope = project.files.filter(file => packages.scopeOf(dirname(file)) === manifest.folder)
    const inner = projects.filter(other => other !== folder && contains(folder, other))
    const isOwn = (path: Path): boolean => contains(folder, path) && !inner.some(other => contains(other, path))
    this.files = this.filesInScope.filter(isOwn)
    this.commands = [...ancestors(folder)]
      .filter(above => contains(outer.root, above))
      .flatMap(above => packages.manifest(above) ?? [])
      .flatMap(commandsOf)
      .filter(command => isOwn(command.folder) && packages.scopeOf(command.folder) === manifest.folder)
    const sources = this.files.filter(
      file => hasScriptExtension(file) && !isDeclaration(file) && !NOT_THE_APP.test(this.nameOf(file)),
    )
    const inSourceFolder = sources.find(file => contains(join(folder, 'src'), file))
    const included = sources.find(file => this.engine.importer(file).scope.owner?.reason === 'includes')
    this.importer = inSourceFolder ?? included ?? join(folder, 'src/index.ts')
  }

  get engine(): Engine {
    return this.workspace.engine
  }

  /** The commands in the package's scripts that run one of these programs. */
  commandsOf(...programs: string[]): Command[] {
    return this.commands.filter(command => runs(command, programs))
  }

  /** The commands that run the program in the package's own folder, each as one line. */
  linesOf(program: string): string[] {
    return this.commandsOf(program)
      .filter(({ folder }) => folder === this.folder)
      .flatMap(command => lineOf(command, program) ?? [])
  }

  /** A file's path, relative to the package's folder. */
  nameOf(file: Path): string {
    return file.slice(withSlash(this.folder).length)
  }

  filesNamed(name: RegExp): Path[] {
    return this.files.filter(file => name.test(this.nameOf(file)))
  }

  /**
   * The files that the package's tools may run on. A root's Jest, for example, runs on every member. An app inside it
   * that has its own builder is left out, unless it is a part of the workspace and has tests.
   */
  reachableFiles(): Path[] {
    const { files, manifests, members } = this.project
    const below = files.filter(file => contains(this.folder, file))
    const configured = below.filter(file => APP_CONFIG.test(file)).map(dirname)
    const tests = below.filter(file => TEST_FILE.test(this.nameOf(file)))
    const isTested = (app: Path): boolean =>
      (members.includes(app) || this.projects.includes(app)) && tests.some(file => contains(app, file))
    const inner = manifests.filter(({ folder }) => contains(this.folder, folder))
    const apps = [
      ...inner.filter(one => commandsOf(one).some(command => runs(command, BUILDERS))).map(({ folder }) => folder),
      ...configured.filter(folder => this.engine.packages.manifest(folder) || this.projects.includes(folder)),
    ].filter(app => app !== this.folder && !isTested(app))
    return below.filter(file => !apps.some(app => contains(app, file)))
  }

  /** Whether a tool might find a config of that name here or above, even as a link or a file that Git ignores. */
  findsConfig(name: RegExp): boolean {
    const { disk } = this.workspace
    return [...ancestors(this.folder)].some(folder => disk.entries(folder).some(entry => name.test(entry.name)))
  }

  /** The field of package.json that lists a dependency. */
  fieldOf(dependency: string): string | undefined {
    return fieldListing(this.nearestManifest, dependency)
  }

  /** The installed version of a dependency, or else its range in package.json. */
  versionOf(dependency: string): string | undefined {
    const { packages } = this.engine
    const installed = packages.find(dependency, this.folder)
    const field = this.fieldOf(dependency)
    const range = field && (this.nearestManifest.data[field] as JsonObject)[dependency]
    const version = installed ? packages.manifest(installed)?.data.version : range
    return typeof version === 'string' ? version : undefined
  }

  /** Opens a config for editing. Returns undefined if it cannot be read or parsed. */
  open(path: Path): Document | undefined {
    return memo(this.documents, path, () => {
      const file = readText(path)
      try {
        return file && this.documentOf(new Script(path, file))
      } catch (error) {
        if (error instanceof ParseFailure) return undefined
        throw error
      }
    })
  }

  /** Creates a config for a tool that has none. It is written only if it is edited. */
  draft(name: string, text: string): Document {
    const path = join(this.folder, name)
    const file = toTextFile(path, Buffer.from(text))
    return memo(this.documents, path, () => this.documentOf(new Script(path, file)))!
  }

  private documentOf(script: Script): Document {
    return { script, editor: new Editor(script), cwd: this.cwdFor(script.path) }
  }

  /** The folder in which the tool runs that loads a config. Undefined if the scripts do not settle that. */
  private cwdFor(config: Path): string | undefined {
    const naming = this.commands.filter(command => configsNamedBy(command).includes(config))
    const runsElsewhere = naming.some(({ folder }) => folder !== this.folder)
    const isUnknown = runsElsewhere || (this.sharesManifest && !this.commands.length)
    return isUnknown ? undefined : toNative(this.folder)
  }
}
