// Node's own settings, which it does not hand to CommonJS resolvers.
const flags = [
  ...(process.env.NODE_OPTIONS?.match(/(?:[^\s"]|"[^"]*")+/g)?.map(flag => flag.replaceAll('"', '')) ?? []),
  ...process.execArgv,
]

export const preservesSymlinks = process.env.NODE_PRESERVE_SYMLINKS === '1' || flags.includes('--preserve-symlinks')

export const requireConditions = [
  'node',
  'require',
  ...(flags.includes('--no-addons') ? [] : ['node-addons']),
  ...((process.features as { require_module?: boolean }).require_module ? ['module-sync'] : []),
  ...flags.flatMap((flag, index) =>
    flag === '-C' || flag === '--conditions' ? flags[index + 1] : (/^--conditions=(.+)/.exec(flag)?.[1] ?? []),
  ),
]
