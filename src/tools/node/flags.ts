// Node's own settings, which it does not pass to CommonJS resolvers.

/** One flag of `NODE_OPTIONS`: `--no-addons`, `--require="a b.js"`. */
const FLAG = /(?:[^\s"]|"[^"]*")+/g

const fromEnvironment = process.env.NODE_OPTIONS?.match(FLAG) ?? []

export const flags = [...fromEnvironment.map(flag => flag.replaceAll('"', '')), ...process.execArgv]

export const preservesSymlinks = process.env.NODE_PRESERVE_SYMLINKS === '1' || flags.includes('--preserve-symlinks')

const userConditions = flags.flatMap((flag, index) => {
  if (flag === '-C' || flag === '--conditions') return flags[index + 1]
  return flag.startsWith('--conditions=') ? flag.slice('--conditions='.length) : []
})

export const requireConditions = [
  'node',
  'require',
  ...(flags.includes('--no-addons') ? [] : ['node-addons']),
  ...((process.features as { require_module?: boolean }).require_module ? ['module-sync'] : []),
  ...userConditions,
]
