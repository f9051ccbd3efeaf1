/**
 * webpack's cache runs the whole `resolve` hook a second time, with this mark (5.114, lib/cache/ResolverCachePlugin.js).
 * If the mark is renamed, each import is answered twice and the answers stay right.
 */
export const isSecondPass = (request: object): boolean => '_ResolverCachePluginCacheMiss' in request
