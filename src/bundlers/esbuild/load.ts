// The load hook. It looks at each of the user's scripts, and takes only one that must be rewritten or compiled.
import type { OnLoadArgs, OnLoadResult } from 'esbuild'
import type { Path } from '../../common/paths.ts'
import type { Edit } from '../../edit/splice.ts'
import type { Adapter } from './adapter.ts'
import type { Messages } from './messages.ts'
import type { RelativeImports } from './relative-imports.ts'
import type { Script } from './script.ts'
import type { FoundAlias } from './verdicts.ts'
import { NAME } from '../../common/errors.ts'
import { memo } from '../../common/memo.ts'
import { toNative, toPath } from '../../common/paths.ts'
import { applyEdits } from '../../edit/splice.ts'
import { isUnparsable } from '../../transpile/job.ts'
import { unbundledEdits } from './library.ts'
import { readScript } from './script.ts'
import { needsOwnSettings } from './settings.ts'
import { editedWithMap, withMap } from './source-maps.ts'
import { jobFor } from './transpile.ts'
import { isFile } from './twins.ts'

/** What follows the name in `import('a');` when no code does: the quote, closing punctuation, and the line's end. */
const NO_MORE_CODE = /.[ \t)\]},;]*(?:\/\/|$)/my

/** Loads scripts for one build. */
export class ScriptLoader {
  private readonly needsSettings = new Map<string, Promise<boolean>>()

  constructor(
    private readonly adapter: Adapter,
    private readonly messages: Messages,
    private readonly relativeImports: RelativeImports,
    private readonly handedOver: ReadonlySet<Path>,
  ) {}

  /** Returns undefined to leave the file to later plugins and to esbuild. */
  async load({ path: id, suffix, with: attributes = {} }: OnLoadArgs): Promise<OnLoadResult | undefined> {
    const { build, others, browserField, session } = this.adapter
    // With a query or an attribute, the import may ask for something other than the script.
    const isSpecial = Object.keys(attributes).length > 0 || (suffix !== '' && others.laterLoaders.length > 0)
    const file = toPath(id)
    const script = isSpecial || browserField.turnsOff(file) ? undefined : readScript(id, build.initialOptions)
    if (!script) return undefined
    if (this.handedOver.has(file)) await this.warnIfSettingsAreLost(file)

    const edits = session.engine.importer(file).scope.installed ? [] : await this.editsOf(script)
    const isCompiled = this.isForStage(script)
    const needsMap = build.initialOptions.sourcemap || (isCompiled && !session.transpiler.setup.notApplied)
    let { code } = script
    if (edits.length) code = needsMap ? editedWithMap(this.adapter, script, edits) : applyEdits(code, edits)
    const compiled = isCompiled ? await this.compile({ ...script, code }) : undefined
    if (!compiled && !edits.length) return undefined

    if (!compiled) this.messages.noteEdits(script, edits)
    if (others.laterLoaders.length)
      this.warnOfOrder('loaded', `${NAME} has to load this file, so ${this.laterPlugins} cannot.`, file)
    return compiled ?? { contents: code, loader: 'default' }
  }

  /**
   * The edits for a script. A rewrite hides the file from later plugins, and shifts any code later on the line. Where
   * that would do harm, the resolve hook answers the alias instead, if it can.
   */
  private async editsOf(script: Script): Promise<Edit[]> {
    const { build, others, session } = this.adapter
    if (!build.initialOptions.bundle) return unbundledEdits(session, script)
    return this.relativeImports.editsOf(script, async (specifier, alias) => {
      NO_MORE_CODE.lastIndex = specifier.end
      const isHarmless = !others.laterLoaders.length && NO_MORE_CODE.test(script.code)
      return !isHarmless && this.hookSuffices(alias)
    })
  }

  private async hookSuffices(alias: FoundAlias): Promise<boolean> {
    // The resolve hook is not called for every relative import.
    const twin = alias.request.path[0] !== '.' ? await this.adapter.twins.find(alias) : undefined
    return twin !== undefined && !(isFile(twin.found) && (await this.needsOwnSettings(toPath(twin.found.path))))
  }

  private needsOwnSettings(file: Path): Promise<boolean> {
    return memo(this.needsSettings, file, async () => {
      const script = readScript(toNative(file), this.adapter.build.initialOptions)
      return script !== undefined && needsOwnSettings(this.adapter, script)
    })
  }

  /**
   * Whether the stage compiles this script. A later plugin may want to load an outside source, so the file is left to
   * that plugin unless esbuild could not parse it.
   */
  private isForStage(script: Script): boolean {
    const { transpiler } = this.adapter.session
    if (!transpiler.takes(script.file)) return false
    if (!this.adapter.others.laterLoaders.length || isUnparsable(jobFor(this.adapter, script))) return true
    const reason = `${this.laterPlugins} may want to load it`
    transpiler.log(script.file, 'left alone', reason)
    if (!transpiler.setup.notApplied)
      this.warnOfOrder(
        'uncompiled',
        `The app's Babel config is not applied to this file, because ${reason}.`,
        script.file,
      )
    return false
  }

  private async compile(script: Script): Promise<OnLoadResult | undefined> {
    const job = jobFor(this.adapter, script)
    const output = await this.adapter.session.transpiler.compile(job)
    if (!output) return undefined
    const contents = withMap(this.adapter, output.code, output.map, script)
    // Compiling the result as TypeScript again would drop imports and class fields.
    if (output.isJavaScript) return { contents, loader: job.hostParses.jsx ? 'jsx' : 'js' }
    return { contents, loader: 'default' }
  }

  private async warnIfSettingsAreLost(file: Path): Promise<void> {
    if (!(await this.needsOwnSettings(file))) return
    this.messages.warnOnce(
      'settings',
      `${toNative(file)}: esbuild may compile this file without its tsconfig and its package's "type". It is imported through ` +
        `an alias that esbuild does not know, in a file that ${NAME} cannot rewrite. Other files may be affected too.\n` +
        `  Declare the alias in "paths" of the tsconfig.json nearest to the importer, or use a relative path.`,
    )
  }

  private warnOfOrder(problem: string, text: string, file: Path): void {
    const advice = `List ${NAME} last in "plugins". Then each plugin gets the files that it asks for.`
    this.messages.warnOnce(problem, `${toNative(file)}: ${text} Other files may be affected too.\n  ${advice}`)
  }

  private get laterPlugins(): string {
    return `the plugins after it (${this.adapter.others.laterLoaders.join(', ')})`
  }
}
