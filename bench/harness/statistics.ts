/** Summaries of measurements, and how they are spelled. A missing figure is `NaN`. */

export function median(values: readonly number[]): number {
  const sorted = [...values].sort((left, right) => left - right);
  return (sorted[sorted.length >> 1] + sorted[(sorted.length - 1) >> 1]) / 2;
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

export function whole(value: number): string {
  return Number.isNaN(value) ? '-' : (Math.round(value) || 0).toLocaleString('en-US');
}

export function times(ratio: number): string {
  return Number.isNaN(ratio) ? '-' : `${ratio.toFixed(ratio < 10 ? 2 : 1)}×`;
}
