// Types and decorators are left to the host's compiler. If that would run after Babel, we call it first.
import type { Job, Output } from './job.ts'
import type { LoadedPlugin } from './plugins.ts'
import { isTypeScript } from '../common/scripts.ts'
import { mayHoldDecorator, mayHoldJsx } from './syntax.ts'

// A compiler that keeps JSX may still drop its pragmas, and the imports that only compiled JSX uses. So we name those
// in a call at the end of the file, and remove the call afterwards.
const KEEP = '__keptForJsx'
/** That call, as in `__keptForJsx(React, h);`. */
const KEEP_CALL = /^__keptForJsx\([^()]*\);?$/m
/** A pragma in a comment, such as `@jsx h`. */
const PRAGMA = /@(jsx|jsxFrag|jsxRuntime|jsxImportSource)[ \t]+([\w$@./-]+)/g
/** The `Preact` of `Preact.h`. */
const FIRST_NAME = /^[a-z_$][\w$]*/i

/**
 * Runs the host's compiler, and returns the job that is left for Babel. `jsxPlugin` is given if Babel is to compile the
 * JSX.
 */
export async function afterHost(job: Job, jsxPlugin: LoadedPlugin | undefined): Promise<Job> {
  const { code, file, hostParses, compileByHost } = job
  if (!compileByHost) return job
  const hasJsx = mayHoldJsx(code, file)
  const keepsJsx = hasJsx && (jsxPlugin !== undefined || !hostParses.jsx)
  const hasWork = isTypeScript(file) ? hostParses.types : mayHoldDecorator(code) || (hasJsx && !keepsJsx)
  if (!hasWork) return job
  try {
    const output = keepsJsx ? await keepingJsx(job, jsxPlugin) : await compileByHost(code, false)
    return { ...job, code: output.code, inputMap: output.map, types: 'compiled' }
  } catch {
    // It may be syntax that only the Babel config knows. Babel reports a real error again.
    return { ...job, types: 'written' }
  }
}

async function keepingJsx({ code, compileByHost }: Job, jsxPlugin: LoadedPlugin | undefined): Promise<Output> {
  const pragmas = [...code.matchAll(PRAGMA)]
  const written = pragmas.filter(([, name]) => name === 'jsx' || name === 'jsxFrag').map(([, , value]) => value)
  const { runtime, pragma = 'React', pragmaFrag } = jsxPlugin?.options ?? {}
  const factories = runtime === 'automatic' ? written : [...written, pragma, pragmaFrag]
  const names = factories.flatMap(factory => (typeof factory === 'string' && FIRST_NAME.exec(factory)?.[0]) || [])
  const output = await compileByHost!(`${code}\n;${KEEP}(${names.join()})`, true)
  const comments = pragmas.map(([text]) => `\n/* ${text} */`).join('')
  return { code: output.code.replace(KEEP_CALL, '') + comments, map: output.map }
}
