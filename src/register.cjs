// What `require('unplugin-aliases/register')` gets, since Jest cannot load an ES module that way.
// Jest's `module` is a plain object, and there its resolver does the hook's work.
if (module.constructor?.name === 'Module') {
  const parent = Object.values(require.cache).find(other => other?.children?.includes(module))
  require('#internal/node-register').register(parent?.filename)
}
