import type { BuildOptions, ImportKind, OnResolveArgs, OnResolveResult, PluginBuild, ResolveResult } from 'esbuild'
import type { Answer, Rule } from '../../core/types.ts'
import type { ImportRequest } from '../shared/import-request.ts'
import type { Session } from '../shared/session.ts'
import { isCatchAll } from '../../core/decide.ts'
import { isObject } from '../../core/disk/json.ts'
import { memo } from '../../core/memo.ts'
import { dirname, isAbsolute, withForwardSlashes } from '../../core/paths.ts'
import { packageNameOf, splitAt } from '../../core/specifier.ts'
import { matchesHostAlias } from '../shared/host-alias.ts'
import { configFreeFolder, hostMayMisread, mayBeGuess } from '../shared/host-tsconfig.ts'
import { isSpeculative } from '../shared/uses.ts'

export type Request = Pick<OnResolveArgs, 'path' | 'importer' | 'resolveDir' | 'kind' | 'namespace'> &
  Partial<OnResolveArgs>

/** Marks a request of our own, and tells afterwards whether an earlier plugin let it through. */
export class OwnRequest {
  hasReachedUs = false
}

export const DISABLED = 'aliases-disabled'

const STYLE_KINDS: ImportKind[] = ['import-rule', 'composes-from']

function conditionsOf({ platform = 'browser', conditions }: BuildOptions): Record<'import' | 'require', string[]> {
  const names = platform === 'neutral' ? (conditions ?? []) : [platform, ...(conditions ?? ['module'])]
  return { import: ['import', ...names], require: ['require', ...names] }
}

/** The core's answers in esbuild's terms. */
export class EsbuildResolver {
  private readonly conditions: Record<'import' | 'require', string[]>
  private readonly hostKeys: string[]
  private agreements = new WeakMap<Answer, Map<unknown, Promise<boolean>>>()

  constructor(
    private readonly build: PluginBuild,
    private readonly session: Session,
  ) {
    const { initialOptions } = build
    this.conditions = conditionsOf(initialOptions)
    // Plugins run before both of these, which the user expects to win.
    this.hostKeys = [...(initialOptions.external ?? []), ...Object.keys(initialOptions.alias ?? {})]
  }

  startBuild(): void {
    this.agreements = new WeakMap()
  }

  importRequestOf({ path, importer, resolveDir, kind }: Request): ImportRequest {
    const file = splitAt(importer, '?')[0]
    const isBeside =
      isAbsolute(withForwardSlashes(file)) &&
      (!resolveDir || (file.startsWith(resolveDir) && !/[/\\]/.test(file.slice(resolveDir.length + 1))))
    return {
      specifier: path,
      importer: isBeside ? file : this.session.fileIn(resolveDir || this.session.engine.root),
      conditions: this.conditions[kind.startsWith('require') ? 'require' : 'import'],
      requestType: STYLE_KINDS.includes(kind) ? 'css' : kind === 'url-token' ? 'url' : undefined,
    }
  }

  ask(importRequest: ImportRequest): Answer | undefined {
    return this.hostKeys.length && matchesHostAlias(this.hostKeys, importRequest.specifier)
      ? undefined
      : this.session.ask(importRequest)
  }

  /** `undefined` leaves the import to esbuild. */
  resolve(request: Request): OnResolveResult | Promise<OnResolveResult | undefined> | undefined {
    const importRequest = this.importRequestOf(request)
    const answer = this.ask(importRequest)
    if (answer?.kind === 'external') return { path: answer.url, external: true }
    if (
      !answer &&
      (!hostMayMisread(this.session.engine, importRequest) || matchesHostAlias(this.hostKeys, importRequest.specifier))
    )
      return undefined
    return answer
      ? this.agrees(request, importRequest, answer).then(agrees =>
          agrees ? undefined : this.follow(request, importRequest, answer),
        )
      : this.follow(request, importRequest, answer)
  }

  /** Whether esbuild, or a plugin ahead of ours, does the right thing when left alone. Asked once per answer and config. */
  agrees(request: Request, importRequest: ImportRequest, answer: Answer): Promise<boolean> {
    const { engine } = this.session
    const { path, scope } = engine.importer(importRequest.importer)
    const hostConfig = scope.installed ? undefined : engine.project.owners.nearestTo(dirname(path))
    return memo(
      memo(this.agreements, answer, () => new Map()),
      `${hostConfig?.path}\0${request.kind}`,
      async () => {
        const own = new OwnRequest()
        const native = await this.byHost(request, request.path, request.resolveDir, own)
        if (!own.hasReachedUs && request.path[0] !== '.') return true
        if (
          answer.kind !== 'file' ||
          native.errors.length ||
          native.external ||
          native.path !== this.session.pathOf(answer, importRequest.importer) ||
          native.suffix !== answer.query
        )
          return false
        // esbuild skips the `browser` field for a file that it finds through `paths`.
        return !isObject(engine.project.packages.nearest(dirname(engine.disk.inner(answer.path)))?.data.browser)
      },
    )
  }

  async follow(
    request: Request,
    importRequest: ImportRequest,
    answer: Answer | undefined,
  ): Promise<OnResolveResult | undefined> {
    const { session } = this
    if (answer?.kind === 'file') {
      const path = session.pathOf(answer, importRequest.importer)
      const from = request.resolveDir || session.engine.root
      return toResult(
        await this.byHost(request, session.relativeImport(path, session.fileIn(from)) + answer.query, from),
      )
    }
    const [name, from] =
      answer?.kind === 'package' ? [answer.request + answer.query, answer.from] : [request.path, request.resolveDir]
    let found = answer?.kind === 'missing' && answer.final ? undefined : await this.byHost(request, name, from)
    if (
      found?.errors.length &&
      (!answer || (answer.kind !== 'package' && isSpeculative(session, importRequest, answer.rule)))
    )
      return undefined
    if (found?.namespace === 'file' && !found.external && mayBeGuess(session, found.path))
      found = await this.byHost(request, name, configFreeFolder(session, from))
    // `packages: 'external'` takes any bare name for a package, a mistyped alias too.
    const isTakenForPackage =
      found?.external &&
      answer?.kind === 'missing' &&
      this.build.initialOptions.packages === 'external' &&
      !mayBePackage(session, importRequest, answer.rule)
    if (found && !found.errors.length && !isTakenForPackage) return toResult(found)
    if (answer?.kind === 'package' && answer.file) return this.follow(request, importRequest, answer.file)
    return { errors: [{ text: session.miss(importRequest).message }] }
  }

  private byHost(
    { importer, kind, namespace, with: attributes }: Request,
    path: string,
    resolveDir: string,
    own = new OwnRequest(),
  ): Promise<ResolveResult> {
    return this.build.resolve(path, {
      importer,
      kind,
      namespace,
      resolveDir,
      pluginData: own,
      ...(attributes && { with: attributes }),
    })
  }
}

function mayBePackage({ engine }: Session, { specifier, importer }: ImportRequest, rule: Rule): boolean {
  const name = packageNameOf(specifier)
  return (
    isCatchAll(rule) || Boolean(name && engine.project.packages.find(name, dirname(engine.importer(importer).path)))
  )
}

function toResult({
  path,
  external,
  namespace,
  suffix,
  sideEffects,
  pluginData,
  errors,
  warnings,
}: ResolveResult): OnResolveResult {
  if (errors.length) return { errors, warnings }
  // No namespace marks a file that the `browser` field turns off.
  return {
    path,
    external,
    namespace: namespace || (external ? undefined : DISABLED),
    suffix,
    sideEffects,
    pluginData,
    warnings,
  }
}
