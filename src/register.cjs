// The entry for `require('unplugin-aliases/register')`, since Jest cannot load an ES module that way. In Jest, `module`
// is a plain object, and our resolver does the hook's work.
if (module.constructor?.name === 'Module') {
  // Under someone's load hook, Node gives this file a lesser `require`, which has no cache.
  const load = require('node:module').createRequire(__filename)
  const parent = Object.values(load.cache).find(other => other?.children?.includes(module))
  load('#internal/node-register').register(parent?.filename)
}
