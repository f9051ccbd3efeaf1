// The entry for `require('unplugin-aliases/register')`, since Jest cannot load an ES module that way. In Jest, `module`
// is a plain object, and our resolver does the hook's work.
if (module.constructor?.name === 'Module') {
  const parent = Object.values(require.cache).find(other => other?.children?.includes(module))
  require('#internal/node-register').register(parent?.filename)
}
