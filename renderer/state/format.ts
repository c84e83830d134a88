import { inAppWords } from './app-words.js';

export function count(value: number): string {
  return value.toLocaleString('en');
}

/** To so many significant digits, without trailing zeros. */
export function rounded(value: number, digits = 3): string {
  return String(Number(value.toPrecision(digits)));
}

export function percent(fraction: number): string {
  return `${(100 * fraction).toFixed(fraction < 0.0995 ? 1 : 0)}%`;
}

export function kilohertz(hertz: number): string {
  return rounded(hertz / 1000, 4);
}

/** A place in a recording: `12.5`, `3:07.5` or `1:03:07.5`. */
export function clock(seconds: number, decimals: number): string {
  const whole = Number(seconds.toFixed(decimals));
  if (whole < 60) return whole.toFixed(decimals);
  const [hours, minutes] = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60];
  const rest = (whole % 60).toFixed(decimals).padStart(decimals > 0 ? decimals + 3 : 2, '0');
  return hours > 0 ? `${hours}:${String(minutes).padStart(2, '0')}:${rest}` : `${minutes}:${rest}`;
}

/** Reads what `clock` writes, also with a decimal comma or a unit. */
export function parseClock(text: string): number | undefined {
  const parts = text.trim().replace(/\s*s$/, '').replace(',', '.').split(':');
  if (parts.length > 3 || !parts.every((part) => /^(\d+\.?\d*|\.\d+)$/.test(part))) return undefined;
  return parts.reduce((seconds, part) => 60 * seconds + Number(part), 0);
}

export function duration(seconds: number): string {
  if (seconds < 0.9995) return `${rounded(1000 * seconds)} ms`;
  return seconds < 60 ? `${rounded(seconds)} s` : clock(seconds, 0);
}

export function fileSize(bytes: number): string {
  if (bytes < 0.995e6) return `${count(Number(rounded(bytes / 1e3, 2)))} kB`;
  return bytes < 0.995e9 ? `${rounded(bytes / 1e6, 2)} MB` : `${rounded(bytes / 1e9, 2)} GB`;
}

export function fileName(path: string): string {
  return path.split(/[\\/]/).at(-1) ?? path;
}

export function folderOf(path: string): string {
  return path.slice(0, -fileName(path).length);
}

export function labelText(label: string): string {
  return label === '' ? 'No label' : label;
}

export function messageOf(error: unknown): string {
  return inAppWords(error instanceof Error ? error.message : String(error));
}

export const compareText = new Intl.Collator('en', { numeric: true }).compare;

export function clamp(value: number, low: number, high: number): number {
  return Math.min(Math.max(value, low), high);
}
