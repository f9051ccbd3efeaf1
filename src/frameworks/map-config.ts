/**
 * Changes a config that is an object, a promise of one, or a function that returns either. The result has the same
 * form. `change` also gets the arguments that the framework passed to the function.
 */
export function mapConfig<Form extends object, Config>(
  form: Form,
  change: (config: Config, args: unknown[]) => Config,
  args: unknown[] = [],
): Form {
  const unknownForm: object = form
  if (typeof unknownForm === 'function')
    return ((...given: unknown[]) => mapConfig(unknownForm(...given), change, given)) as Form
  if ('then' in unknownForm)
    return (unknownForm as Promise<object>).then(config => mapConfig(config, change, args)) as Form
  return change(unknownForm as Config, args) as unknown as Form
}
