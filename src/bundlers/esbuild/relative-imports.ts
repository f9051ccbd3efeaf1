// A file that a plugin resolves loses its tsconfig and its module type in esbuild, and a computed import reaches no plugin at all.
// So where esbuild would not find the same file itself, the importer is given a relative path in the alias's place.
import type { Loader, PluginBuild } from 'esbuild'
import type { FileAnswer, PackageAnswer } from '../../core/types.ts'
import type { Edit } from '../../edit/splice.ts'
import type { ImportRequest } from '../shared/import-request.ts'
import type { Session } from '../shared/session.ts'
import type { EsbuildResolver, Request } from './resolve.ts'
import { findSpecifiersIfValid } from '../../edit/find.ts'
import { rename, splice } from '../../edit/splice.ts'
import { computedEdits, MAY_COMPUTE } from '../shared/computed.ts'
import { quotedNames } from '../shared/quoted-names.ts'
import { withMap } from './inline-map.ts'

const { dirname } = process.getBuiltinModule('node:path')

export class RelativeImports {
  constructor(
    private readonly build: PluginBuild,
    private readonly session: Session,
    private readonly resolver: EsbuildResolver,
  ) {}

  async write(code: string, file: string, loader: Loader, needsMap: boolean): Promise<string> {
    const replacements = new Map<string, string>()
    const pending: Promise<unknown>[] = []
    const resolveDir = dirname(file)
    for (const { text, isRequire } of quotedNames(code)) {
      const request: Request = {
        path: text,
        importer: file,
        resolveDir,
        namespace: 'file',
        kind: isRequire ? 'require-call' : 'import-statement',
      }
      const importRequest = this.resolver.importRequestOf(request)
      const answer = this.resolver.ask(importRequest)
      if (answer?.kind !== 'file' && answer?.kind !== 'package') continue
      pending.push(
        this.replacementFor(request, importRequest, answer).then(
          replacement => replacement && replacements.set(`${isRequire}${text}`, replacement),
        ),
      )
    }
    await Promise.all(pending)
    if (!replacements.size && !MAY_COMPUTE.test(code)) return code

    const specifiers = findSpecifiersIfValid(code, `source.${loader}`)
    const edits: Edit[] = computedEdits(this.session, code, specifiers, file)
    for (const specifier of specifiers) {
      const replacement =
        ['import', 'dynamic', 'require'].includes(specifier.kind) &&
        replacements.get(`${specifier.isRequire}${specifier.text}`)
      // `require.resolve` and `import.meta.resolve` name a module to the runtime, not to the bundler.
      if (replacement && !/resolve\s*\(\s*.$/.test(code.slice(Math.max(0, specifier.start - 20), specifier.start)))
        edits.push(rename(code, specifier, replacement))
    }
    if (!edits.length) return code
    const spliced = splice(code, edits)
    const wantsMap = (needsMap || this.build.initialOptions.sourcemap) && !code.includes('sourceMappingURL=')
    return withMap(
      spliced.toString(),
      wantsMap
        ? spliced.generateMap({ source: file.slice(dirname(file).length + 1), includeContent: true, hires: 'boundary' })
        : undefined,
    )
  }

  private async replacementFor(
    request: Request,
    importRequest: ImportRequest,
    answer: FileAnswer | PackageAnswer,
  ): Promise<string | undefined> {
    const { resolver, session } = this
    if (await resolver.agrees(request, importRequest, answer)) return undefined
    if (answer.kind === 'file') {
      const relative = session.relativeImport(session.pathOf(answer, request.importer), request.importer) + answer.query
      // Under `rootDirs` or `moduleSuffixes` the relative path comes back to us, and may then mean another file.
      const again = resolver.ask({ ...importRequest, specifier: relative })
      return !again || (again.kind === 'file' && again.path === answer.path) ? relative : undefined
    }
    const { path, namespace, external, suffix = '' } = (await resolver.follow(request, importRequest, answer)) ?? {}
    return path && namespace === 'file' && !external
      ? session.relativeImport(path, request.importer) + suffix
      : undefined
  }
}
