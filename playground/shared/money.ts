export const file = 'shared/money.ts'

export const total = (...cents: number[]): string => `€${(cents.reduce((sum, next) => sum + next, 0) / 100).toFixed(2)}`
