export type {
  ExplainedStep,
  Explanation,
  Options,
  Resolution,
  ResolveOptions,
  Resolver,
  RuleSource,
} from './core/index.ts'
export { createResolver } from './core/index.ts'
