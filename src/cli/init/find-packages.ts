// Decides which folders `init` works on.
import type { Path } from '../../common/paths.ts'
import type { ProjectIndex } from '../../project/project-index.ts'
import { AliasError } from '../../common/errors.ts'
import { basename, childOf, dirname, showFrom } from '../../common/paths.ts'
import { commandsOf, configsNamedBy } from '../../project/scripts.ts'
import { Package } from './package.ts'

/** `vite.config.ts`, `jest.config.js`: the config by which a tool marks a project's folder. */
const PROJECT_CONFIG =
  /^(?:vite|vitest|webpack|rspack|rsbuild|rollup|rolldown|next|nuxt|astro|metro|jest)\.config\.\w+$/
/** `examples/shop`, `test/fixtures/a`, `.github/demo`: folders whose apps are not the project itself. */
const SAMPLE =
  /(?:^|\/)(?:\.|_*(?:example|sample|demo|template|fixture|test|e2e|playground|benchmark|vendor)s?_*(?:$|[/-]))/i
/** Files that show a folder with a tool's config to be a project, and not a folder of configs. */
const PROJECT_MARKERS = ['tsconfig.json', 'jsconfig.json', 'index.html']

export interface Packages {
  packages: Package[]
  /** The apps below the root that are left alone, since they are no members of its workspace. */
  strangers: Path[]
}

/** The root package, the members of its workspace, and the projects that share a package.json with one of these. */
export function findPackages(project: ProjectIndex): Packages {
  const { root, engine } = project.workspace
  const manifest = engine.packages.manifest(root)
  if (!manifest) {
    const cause = 'There is no package.json here. Run "init" in the folder of a package, or name it with --root.'
    throw new AliasError(cause, { file: root })
  }
  const configured = new Set(project.files.filter(file => PROJECT_CONFIG.test(basename(file))).map(dirname))
  const listed = [root, ...project.members]
  const apps = project.manifests.map(({ folder }) => folder).filter(one => configured.has(one) && !listed.includes(one))
  // A root with no workspace, no tool and no code to publish only holds its apps. A generator's would be templates.
  const isPublished = ['bin', 'exports', 'files'].some(field => field in manifest.data)
  const onlyHoldsApps = listed.length === 1 && !configured.has(root) && !isPublished
  const adopted = onlyHoldsApps ? apps.filter(folder => !SAMPLE.test(showFrom(root, folder))) : []
  const folders = [...listed, ...adopted]
  const projects = projectsAmong(project, [...configured], folders)
  return {
    packages: [...folders, ...projects].map(folder => new Package(project, folder, projects)),
    strangers: apps.filter(folder => !adopted.includes(folder)),
  }
}

/** The folders without a package.json in which a tool runs: a project of Nx, or `web` of `cd web && vite`. */
function projectsAmong({ workspace, manifests }: ProjectIndex, configured: Path[], packages: Path[]): Path[] {
  const { root, disk, engine } = workspace
  const commands = manifests.filter(({ folder }) => packages.includes(folder)).flatMap(commandsOf)
  return configured.filter(folder => {
    if (packages.includes(folder) || !packages.includes(engine.packages.scopeOf(folder)!)) return false
    const has = (name: string): boolean => disk.exists(childOf(folder, name))
    if (has('project.json') || commands.some(command => command.folder === folder)) return true
    const isNamedByScript = commands.flatMap(configsNamedBy).some(config => dirname(config) === folder)
    return !isNamedByScript && PROJECT_MARKERS.some(has) && !SAMPLE.test(showFrom(root, folder))
  })
}
