import { hc } from 'hono/client';
import type { PickerApi } from '../../src/api/hosts/picker.js';
import type { Api } from '../../src/api/routes.js';

export interface Numbers<Details> {
  readonly values: Float32Array<ArrayBuffer>;
  readonly details: Details;
}

const BASE = new URL('api', document.baseURI).href;

/** Like `fetch`, but a refusal throws, with the API's own words. */
export async function request(input: RequestInfo | URL, init?: RequestInit): Promise<Response> {
  const response = await fetch(input, init).catch((error: unknown) => {
    if (init?.signal?.aborted) throw error;
    throw new Error('Pipit is not answering. If it was stopped, start it again: it will offer your unsaved work.');
  });
  if (response.ok) return response;
  const isJson = response.headers.get('Content-Type')?.includes('json');
  throw new Error(isJson ? (await response.json()).message : await response.text());
}

export const api = hc<Api>(BASE, { fetch: request });
export const pickerApi = hc<PickerApi>(BASE, { fetch: request });

export async function read<Body>(response: Promise<{ json(): Promise<Body> }>): Promise<Body> {
  return (await response).json();
}

/** The address of a route that answers with numbers: a sound, a spectrogram, a tile or the map's points. */
export function address(route: string, query: Readonly<Record<string, string | number | undefined>>): string {
  return `${BASE}/${route}?${new URLSearchParams(Object.entries(query).map(([name, value]) => [name, String(value)]))}`;
}

export async function fetchNumbers<Details>(url: string, signal?: AbortSignal): Promise<Numbers<Details>> {
  const response = await request(url, { signal });
  const details = JSON.parse(response.headers.get('Pipit-Details') ?? '{}');
  return { values: new Float32Array(await response.arrayBuffer()), details };
}
