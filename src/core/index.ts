// All that the rest of the package may use of the core. A lint rule keeps the other files of this folder private.

// The matcher, and its answers.
export type { EngineHost, Trace } from './engine.ts'
export type { Scope } from './scopes.ts'
export type { Answer, FileAnswer, LookupType, MissAnswer, PackageAnswer } from './types.ts'
export { Engine, IMPORT, REQUIRE } from './engine.ts'
export { outranks } from './precedence.ts'
export { DEFAULT_EXTENSIONS } from './probe.ts'

// The rules of an importer, and the config that owns it.
export type { Mapping } from './sources/catalog.ts'
export type { Config, PathsEntry } from './tsconfig/config.ts'
export type { HostConfig } from './tsconfig/named.ts'
export type { Owner } from './tsconfig/owners.ts'
export type { Match, PathTarget, Rule, RuleSource, Target } from './types.ts'
export { isCatchAll } from './reach.ts'
export { manifestOf, mappingsFor, patternsOf, rulesFor } from './sources/catalog.ts'
export { FROM_APP } from './sources/outside.ts'
export { isSubpathRule, subpathMapOf } from './sources/subpaths.ts'
export { matchConfig, matchPaths } from './sources/tsconfig.ts'
export { CONFIG_NAMES } from './tsconfig/store.ts'

// Imports that are not for a script.
export type { RequestType } from './request-types.ts'
export { findStylesheet, requestTypeOfStylesheet, styleConditions } from './request-types.ts'

// Explanations.
export type { ExplainedStep, Explanation, Resolution } from './diagnostics/explain.ts'
export { toExplanation } from './diagnostics/explain.ts'
export { describeMiss, nearestFile } from './diagnostics/miss.ts'
export { findForgottenStar, lacksStarInTargets, starred } from './diagnostics/stars.ts'
export { describeAnswer, describeRule } from './diagnostics/wording.ts'

// Options, and the disk that an engine reads.
export type { System } from './disk/system.ts'
export type { AliasEntry, FilePattern, ImportMap, Options, TranspileOptions } from './options/options.ts'
export { nodeSystem } from './disk/system.ts'
export { validateOptions } from './options/validate.ts'

// The entry point `/core`.
export type { ResolveOptions, Resolver } from './resolver.ts'
export { createResolver } from './resolver.ts'
