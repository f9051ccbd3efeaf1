import { basename, dirname } from 'node:path'
import { fileURLToPath } from 'node:url'

/** The folder of the `next.config` file that is running. After `next build apps/site` it is not the working directory, and Next does not say it. */
export function projectFolder(): string {
  const { prepareStackTrace, stackTraceLimit } = Error
  try {
    Object.assign(Error, { stackTraceLimit: 50, prepareStackTrace: (_: Error, sites: NodeJS.CallSite[]) => sites })
    const files = (new Error().stack as unknown as NodeJS.CallSite[]).map(site => site.getFileName() ?? '')
    const config = files.findLast(file => basename(file).startsWith('next.config.'))
    return config ? dirname(config.startsWith('file:') ? fileURLToPath(config) : config) : process.cwd()
  } finally {
    Object.assign(Error, { prepareStackTrace, stackTraceLimit })
  }
}
