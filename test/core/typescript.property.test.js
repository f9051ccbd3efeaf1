import fc from 'fast-check'
import ts from 'ts6'
import { createResolver } from 'unplugin-aliases/core'
import { expect, test } from 'vitest'
import { anyProject, IMPORTERS, runs, SPECIFIERS, TIMEOUT } from '../support/generated.js'
import { createProject } from '../support/project.js'

const nothing = () => {}

/** The project service is what picks a file's config in an editor. */
function projectOf(importer) {
  const watcher = () => ({ close: nothing })
  const service = new ts.server.ProjectService({
    host: {
      ...ts.sys,
      setTimeout: nothing,
      clearTimeout: nothing,
      setImmediate: nothing,
      clearImmediate: nothing,
      watchFile: watcher,
      watchDirectory: watcher,
    },
    logger: new Proxy({}, { get: () => nothing }),
    cancellationToken: { isCancellationRequested: () => false },
    useSingleInferredProject: true,
  })
  service.setCompilerOptionsForInferredProjects({ noLib: true, types: [] })
  service.openClientFile(importer)
  const project = service.getDefaultProjectForFile(ts.server.toNormalizedPath(importer), false)
  return project.projectKind === ts.server.ProjectKind.Configured ? project : undefined
}

test('the core picks the config and the file that an editor picks', { timeout: TIMEOUT }, () => {
  let found = 0
  fc.assert(
    fc.property(anyProject, ({ scripts, files }) => {
      const project = createProject({
        ...Object.fromEntries([...scripts, ...IMPORTERS].map(file => [file, ''])),
        ...files,
      })
      const resolver = createResolver({ root: project.root })
      for (const importer of IMPORTERS.map(project.path)) {
        const editor = projectOf(importer)
        const { config } = resolver.explain('x', importer)
        expect(
          config?.reason === 'includes' ? project.relative(config.path) : undefined,
          project.relative(importer),
        ).toBe(editor && project.relative(editor.getProjectName()))
        for (const specifier of editor ? SPECIFIERS : []) {
          // Node lets no `*` of `imports` stand for nothing, and we follow Node.
          if (`${specifier}*` in { ...files['package.json'].imports }) continue
          const theirs = ts.resolveModuleName(specifier, importer, editor.getCompilerOptions(), ts.sys).resolvedModule
            ?.resolvedFileName
          const { result, steps } = resolver.explain(specifier, importer)
          // A relative import that no option moves is the host's.
          if (specifier[0] === '.' && !steps.length) continue
          // On purpose, a target of `imports` is completed as one of `paths` is, where TypeScript gives up.
          if (
            steps.at(-1)?.source === 'imports' &&
            result.path &&
            steps.at(-1).tried.length > 4 &&
            result.path !== theirs
          )
            continue
          expect(result?.path && project.relative(result.path), `${specifier} from ${project.relative(importer)}`).toBe(
            theirs && project.relative(theirs),
          )
          if (theirs) found++
        }
      }
      project.remove('.')
    }),
    runs(40),
  )
  expect(found).toBeGreaterThan(300)
})
