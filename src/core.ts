export type { ExplainedStep, Explanation, Resolution } from './core/explain.ts'
export type { Options } from './core/options.ts'
export type { ResolveOptions, Resolver } from './core/resolver.ts'
export { createResolver } from './core/resolver.ts'
