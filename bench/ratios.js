// Compares ways with a baseline in paired rounds, until each ratio is precise enough.
import { median } from './measure.js'

/** The half-width that the 95% interval of each ratio should reach. */
const PRECISION = 0.05
const FEWEST_ROUNDS = 3
/** A few rounds can agree by chance, so precision does not end a comparison before this many. */
const ENOUGH_ROUNDS = 8
/** Student's t for a 95% interval, by the degrees of freedom from 1 on. From 11 on, the formula below is close. */
const T_VALUES = [12.71, 4.3, 3.18, 2.78, 2.57, 2.45, 2.36, 2.31, 2.26, 2.23]

/** The geometric mean of ratios, and the half-width of its 95% interval. */
function estimate(ratios) {
  const logs = ratios.map(Math.log)
  const mean = logs.reduce((sum, value) => sum + value) / logs.length
  const freedom = logs.length - 1
  const variance = logs.reduce((sum, value) => sum + (value - mean) ** 2, 0) / freedom
  const t = T_VALUES[freedom - 1] ?? 1.96 + 2.6 / freedom
  return { ratio: Math.exp(mean), margin: Math.exp(mean) * Math.expm1(t * Math.sqrt(variance / logs.length)) }
}

/** A new order for each round, since one process leaves the machine in a state that affects the next. */
const shuffled = items =>
  items
    .map(item => ({ item, rank: Math.random() }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ item }) => item)

/**
 * `time(way)` gives `{ ms, cpu, value }`. Each round runs the baseline and every way whose ratio is not precise yet.
 * A way that fails, or gives another value than the baseline, gets no result.
 */
export function compare(time, baseline, ways, seconds) {
  const { value } = time(baseline)
  const isRight = result => !Number.isNaN(result.ms) && result.value === value
  const working = ways.filter(way => isRight(time(way)))
  const rounds = []
  const estimateOf = (way, field) =>
    estimate(rounds.filter(round => way in round).map(round => round[way][field] / round[baseline][field]))
  const isPrecise = way => rounds.length >= ENOUGH_ROUNDS && estimateOf(way, 'ms').margin <= PRECISION
  const deadline = Date.now() + seconds * 1000
  let unsure = working
  while (unsure.length && (rounds.length < FEWEST_ROUNDS || Date.now() < deadline)) {
    const order = shuffled([baseline, ...unsure])
    rounds.push(Object.fromEntries(order.map(way => [way, time(way)])))
    unsure = unsure.filter(way => !isPrecise(way))
  }
  return {
    baseline: `${Math.round(median(rounds.map(round => round[baseline].ms)))} ms, ${rounds.length} rounds`,
    of: way => (working.includes(way) ? { wall: estimateOf(way, 'ms'), cpu: estimateOf(way, 'cpu') } : undefined),
  }
}

const shown = ({ ratio, margin }) => (Number.isNaN(ratio) ? '–' : `${ratio.toFixed(2)} ± ${margin.toFixed(2)}`)

/** The cells for wall time and CPU time. */
export const cellsOf = result => (result ? [shown(result.wall), shown(result.cpu)] : ['fails', ''])
