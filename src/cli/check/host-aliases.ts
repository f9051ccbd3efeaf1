// Aliases that the matcher cannot see: those built into a framework, and those in another tool's config.
// They only ever hold a finding back.
import type { Engine } from '../../core/engine.ts'
import type { Rule } from '../../core/types.ts'
import type { Workspace } from '../project/workspace.ts'
import { escapeRegExp } from '../../core/disk/text.ts'
import { memo } from '../../core/memo.ts'
import { ancestors, contains, dirname, join } from '../../core/paths.ts'
import { dependenciesOf } from '../project/packages.ts'
import { readText } from '../project/sources.ts'
import { isToolConfig } from '../project/tool-configs.ts'

/** How the names start that a package resolves with no set-up. */
const BUILT_IN = new Map(
  Object.entries({
    '@docusaurus/core': ['@site/', '@theme', '@generated/'],
    '@sveltejs/kit': ['$'],
    '@umijs/max': ['@/', '@@/'],
    '@vue/cli-service': ['@/'],
    'babel-plugin-root-import': ['~/'],
    gridsome: ['@/', '~/'],
    'laravel-vite-plugin': ['@/'],
    nitro: ['#'],
    nitropack: ['@/', '~/', '@@/', '~~/', '#'],
    nuxt: ['@/', '~', '@@/', '#'],
    '@nuxt/kit': ['#'],
    parcel: ['~'],
    plasmo: ['~'],
    umi: ['@/', '@@/'],
    'vite-plugin-ruby': ['@/', '~/'],
    vitepress: ['@theme/'],
    wxt: ['@/', '~/', '@@/', '~~/', '#imports'],
  }),
)

/** Where projects keep configs that would crowd the root. */
const CONFIG_FOLDERS = ['.', 'build', 'config', 'configs', 'webpack', '.storybook', '.vitepress', '.vuepress']
/** Those of package.json that hold the aliases of Jest, Babel and Parcel. */
const CONFIG_FIELDS = ['jest', 'babel', 'alias']

export class HostAliases {
  private readonly texts = new Map<string, string[]>()

  constructor(private readonly workspace: Workspace) {}

  /** For a name that matches none of our keys. */
  mayTake(engine: Engine, name: string, importer: string): boolean {
    const starts = dependenciesOf(engine, importer).flatMap(dependency => BUILT_IN.get(dependency) ?? [])
    if (starts.some(start => name.startsWith(start))) return true
    if (this.lacksConfig(engine, importer)) return true
    const head = escapeRegExp(name.split('/')[0])
    // For `@`: `'@'`, `'@/'`, `'^@/(.*)$'`, `'@/*'` and `/^@\//`. For `$lib`, also `$lib:`.
    const key = new RegExp(`["'\`]\\^?${head}(?:/?["'\`$]|/[(*])|/\\^\\\\?${head}[\\\\/(]|[\\s{,]${head}:`)
    return this.textsAbove(importer).some(text => key.test(text))
  }

  /** For a name that matches `rule`. The host's own alias comes first, so a longer key there takes the name. */
  mayOverride(rule: Rule, name: string, importer: string): boolean {
    const segments = name.split('/')
    const starts = segments.map((_, index) => segments.slice(0, index + 1).join('/'))
    const longer = starts.filter(start => start.length > rule.key.split('*')[0].length)
    if (!longer.length) return false
    // For `@/env`: `'@/env':`, `'^@/env$':` and `find: '@/env'`.
    const quoted = `["'\`]\\^?(?:${longer.map(escapeRegExp).join('|')})\\$?["'\`]`
    const key = new RegExp(`${quoted}\\s*:|find:\\s*${quoted}`)
    return this.textsAbove(importer).some(text => key.test(text))
  }

  /** Frameworks generate the config that holds their aliases. */
  private lacksConfig(engine: Engine, importer: string): boolean {
    const { disk, warnings } = this.workspace
    const own = engine.importer(importer).scope.owner?.config.path
    const incomplete = warnings.filter(({ code }) => code === 'missing-config').map(({ file }) => disk.inner(file))
    return incomplete.some(config => config === own || contains(dirname(config), importer))
  }

  private textsAbove(importer: string): string[] {
    const folders = [...ancestors(dirname(importer))].filter(folder => contains(this.workspace.root, folder))
    return folders.flatMap(folder => memo(this.texts, folder, () => this.textsOf(folder)))
  }

  private textsOf(folder: string): string[] {
    const { disk, engine } = this.workspace
    const files = CONFIG_FOLDERS.map(name => join(folder, name)).flatMap(inner =>
      [...disk.entries(inner)].filter(entry => entry.isFile()).map(entry => join(inner, entry.name)),
    )
    // A page may hold an import map.
    const configs = files.filter(file => isToolConfig(file) || file === join(folder, 'index.html'))
    const manifest = engine.project.packages.manifest(folder)?.data ?? {}
    return [
      ...configs.flatMap(file => readText(this.workspace, file, [])?.text ?? []),
      JSON.stringify(CONFIG_FIELDS.map(field => manifest[field])),
    ]
  }
}
