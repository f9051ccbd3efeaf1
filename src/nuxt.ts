export { nuxtModule as default, nuxtModule as 'module.exports' } from './frameworks/nuxt/module.ts'
