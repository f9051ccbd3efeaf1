// Aliases that the matcher cannot see: those built into a framework, and those in another tool's config. They are used
// only to suppress findings.
import type { Path } from '../../common/paths.ts'
import type { Engine, Rule } from '../../core/index.ts'
import type { ProjectIndex } from '../../project/project-index.ts'
import { memo } from '../../common/memo.ts'
import { ancestors, childOf, contains, dirname } from '../../common/paths.ts'
import { escapeRegExp } from '../../common/text.ts'
import { dependenciesOf } from '../../project/packages.ts'
import { readText } from '../../project/sources.ts'

/** The prefixes that each package resolves without any setup. */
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

/** The fields of package.json that hold the aliases of Jest, Babel and Parcel. */
const CONFIG_FIELDS = ['jest', 'babel', 'alias']

export class HostAliases {
  private readonly texts = new Map<string, string[]>()

  constructor(private readonly project: ProjectIndex) {}

  /** Whether another tool may resolve a name that matches none of our keys. */
  mayTake(engine: Engine, name: string, importer: Path): boolean {
    const starts = dependenciesOf(engine, importer).flatMap(dependency => BUILT_IN.get(dependency) ?? [])
    if (starts.some(start => name.startsWith(start))) return true
    if (this.lacksConfig(engine, importer)) return true
    const head = escapeRegExp(name.split('/')[0])
    // For `@`: `'@'`, `'@/'`, `'^@/(.*)$'`, `'@/*'` and `/^@\//`. For `$lib`, also `$lib:`.
    const key = new RegExp(`["'\`]\\^?${head}(?:/?["'\`$]|/[(*])|/\\^\\\\?${head}[\\\\/(]|[\\s{,]${head}:`)
    return this.textsAbove(importer).some(text => key.test(text))
  }

  /**
   * Whether another tool may take a name that matches `rule`. The host's own alias comes first, so a longer key there
   * wins.
   */
  mayOverride(rule: Rule, name: string, importer: Path): boolean {
    const segments = name.split('/')
    const starts = segments.map((_, index) => segments.slice(0, index + 1).join('/'))
    const longer = starts.filter(start => start.length > rule.key.split('*')[0].length)
    if (!longer.length) return false
    // For `@/env`: `'@/env':`, `'^@/env$':` and `find: '@/env'`.
    const quoted = `["'\`]\\^?(?:${longer.map(escapeRegExp).join('|')})\\$?["'\`]`
    const key = new RegExp(`${quoted}\\s*:|find:\\s*${quoted}`)
    return this.textsAbove(importer).some(text => key.test(text))
  }

  /** Whether the importer's config extends a missing file. Frameworks generate the config that holds their aliases. */
  private lacksConfig(engine: Engine, importer: Path): boolean {
    const { warnings } = this.project.workspace
    const own = engine.importer(importer).scope.owner?.config.path
    const incomplete = warnings.filter(({ code }) => code === 'missing-config').map(({ file }) => file)
    return incomplete.some(config => config === own || contains(dirname(config), importer))
  }

  private textsAbove(importer: Path): string[] {
    const folders = [...ancestors(dirname(importer))].filter(folder => contains(this.project.workspace.root, folder))
    return folders.flatMap(folder => memo(this.texts, folder, () => this.textsOf(folder)))
  }

  private textsOf(folder: Path): string[] {
    const configs = this.project.whole.toolConfigs.filter(
      config =>
        (config.folder === folder || dirname(config.file) === folder) &&
        (!config.field || CONFIG_FIELDS.includes(config.field)),
    )
    // A page may hold an import map.
    const page = this.project.workspace.disk.file(childOf(folder, 'index.html'))
    return [...configs.map(config => config.text()), ...(page ? [readText(page)?.text ?? ''] : [])]
  }
}
