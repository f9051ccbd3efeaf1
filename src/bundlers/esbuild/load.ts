// The load hook. It looks at each of the user's scripts, and takes only one that must be rewritten or compiled.
import type { OnLoadArgs, OnLoadResult } from 'esbuild'
import type { Adapter } from './adapter.ts'
import type { Messages } from './messages.ts'
import type { RelativeImports, Rewrite } from './relative-imports.ts'
import type { Script } from './script.ts'
import { NAME } from '../../core/diagnostics/errors.ts'
import { memo } from '../../core/memo.ts'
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

/** For one build. */
export class ScriptLoader {
  private readonly needsSettings = new Map<string, Promise<boolean>>()

  constructor(
    private readonly adapter: Adapter,
    private readonly messages: Messages,
    private readonly relativeImports: RelativeImports,
    private readonly handedOver: ReadonlySet<string>,
  ) {}

  /** `undefined` leaves the file to later plugins and to esbuild. */
  async load({ path: file, suffix, with: attributes = {} }: OnLoadArgs): Promise<OnLoadResult | undefined> {
    const { build, others, browserField, session } = this.adapter
    // With a query or an attribute, the import may ask for something other than the script.
    const isSpecial = Object.keys(attributes).length > 0 || (suffix !== '' && others.laterLoaders.length > 0)
    const script = isSpecial || browserField.turnsOff(file) ? undefined : readScript(file, build.initialOptions)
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
      this.warnOfOrder('loaded', `${NAME} has to load this file, so ${this.laterOnes} cannot.`, file)
    return compiled ?? { contents: code, loader: 'default' }
  }

  /** A rewrite keeps the file from later plugins, and moves the code behind it. Then the resolve hook goes first. */
  private async editsOf(script: Script): Promise<Rewrite[]> {
    const { build, others, session } = this.adapter
    if (!build.initialOptions.bundle) return unbundledEdits(session, script)
    const rewrites = await this.relativeImports.rewritesOf(script)
    const needed: Rewrite[] = []
    for (const rewrite of rewrites) {
      NO_MORE_CODE.lastIndex = rewrite.end
      const isHarmless = !others.laterLoaders.length && NO_MORE_CODE.test(script.code)
      if (isHarmless || !(await this.hookSuffices(rewrite))) needed.push(rewrite)
    }
    return needed
  }

  private async hookSuffices({ alias }: Rewrite): Promise<boolean> {
    // The hook is not called for every relative import.
    const twin = alias && alias.request.path[0] !== '.' ? await this.adapter.twins.find(alias) : undefined
    return twin !== undefined && !(isFile(twin.found) && (await this.needsOwnSettings(twin.found.path)))
  }

  private needsOwnSettings(file: string): Promise<boolean> {
    return memo(this.needsSettings, file, async () => {
      const script = readScript(file, this.adapter.build.initialOptions)
      return script !== undefined && needsOwnSettings(this.adapter, script)
    })
  }

  /** A later plugin may want an outside source. So that is left to it, unless esbuild could not parse it. */
  private isForStage(script: Script): boolean {
    const { transpiler } = this.adapter.session
    if (!transpiler.takes(script.file)) return false
    if (!this.adapter.others.laterLoaders.length || isUnparsable(jobFor(this.adapter, script))) return true
    const reason = `${this.laterOnes} may want to load it`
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
    const contents = withMap(this.adapter, output.code, output.map, script.file)
    // A second pass for TypeScript would drop imports and class fields.
    if (output.isJavaScript) return { contents, loader: job.hostParses.jsx ? 'jsx' : 'js' }
    return { contents, loader: 'default' }
  }

  private async warnIfSettingsAreLost(file: string): Promise<void> {
    if (!(await this.needsOwnSettings(file))) return
    this.messages.warnOnce(
      'settings',
      `${file}: esbuild may compile this file without its tsconfig and its package's "type". It is imported through ` +
        `an alias that esbuild does not know, in a file that ${NAME} cannot rewrite. Other files may be affected too.\n` +
        `  Declare the alias in "paths" of the tsconfig.json nearest to the importer, or use a relative path.`,
    )
  }

  private warnOfOrder(problem: string, text: string, file: string): void {
    const cure = `List ${NAME} last in "plugins". Then each plugin gets the files that it asks for.`
    this.messages.warnOnce(problem, `${file}: ${text} Other files may be affected too.\n  ${cure}`)
  }

  private get laterOnes(): string {
    return `the plugins after it (${this.adapter.others.laterLoaders.join(', ')})`
  }
}
