// The F distribution, and Student's by way of it.

/** Stirling's series, once the argument has been raised to where that is exact to 10⁻¹⁰. */
function logGamma(x: number): number {
  if (x < 10) return logGamma(x + 1) - Math.log(x);
  const series = 1 / (12 * x) - 1 / (360 * x ** 3) + 1 / (1260 * x ** 5);
  return (x - 0.5) * Math.log(x) - x + Math.log(2 * Math.PI) / 2 + series;
}

/** The regularised incomplete beta function, by its hypergeometric series, on the side where that converges quickly. */
function incompleteBeta(x: number, a: number, b: number): number {
  if (x <= 0) return 0;
  if (x > (a + 1) / (a + b + 2)) return 1 - incompleteBeta(1 - x, b, a);
  let total = 0;
  for (let n = 0, term = 1; term > 1e-15 * total; term *= (x * (a + b + n)) / (a + 1 + n++)) total += term;
  return (total / a) * Math.exp(a * Math.log(x) + b * Math.log1p(-x) + logGamma(a + b) - logGamma(a) - logGamma(b));
}

/** The chance of an F above `f`. */
export const tailOfF = (f: number, model: number, residual: number): number =>
  incompleteBeta(residual / (residual + model * f), residual / 2, model / 2);

/** The F that is passed with this chance. NaN without degrees of freedom. */
export function limitOfF(chance: number, model: number, residual: number): number {
  if (!(model > 0 && residual > 0)) return NaN;
  let [low, high] = [-40, 40];
  while (high - low > 1e-9) {
    const middle = (low + high) / 2;
    if (tailOfF(Math.exp(middle), model, residual) > chance) low = middle;
    else high = middle;
  }
  return Math.exp(low);
}

/** The size that Student's t passes, on either side, with this chance. */
export const studentLimit = (df: number, chance = 0.05): number => Math.sqrt(limitOfF(chance, 1, df));

const NORMAL_LIMIT = 1.95996;

/** How much wider than the resamples say an interval must be, for having so few degrees of freedom. */
export const widening = (df: number): number => studentLimit(df) / NORMAL_LIMIT;
