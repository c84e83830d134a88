import type { Component } from 'svelte';
import ExploreView from '../explore/ExploreView.svelte';
import FitView from '../fit/FitView.svelte';
import ListenView from '../listen/ListenView.svelte';
import RecordingsView from '../recordings/RecordingsView.svelte';
import TypesView from '../types/TypesView.svelte';
import VariationView from '../variation/VariationView.svelte';

interface View {
  readonly id: string;
  readonly title: string;
  readonly component: Component;
}

/** The tabs, in order. The number keys go to them. */
export const TABS: readonly View[] = [
  { id: 'recordings', title: 'Recordings', component: RecordingsView },
  { id: 'explore', title: 'Explore', component: ExploreView },
  { id: 'types', title: 'Types', component: TypesView },
  { id: 'variation', title: 'Variation', component: VariationView },
];

export const VIEWS: readonly View[] = [
  ...TABS,
  { id: 'listen', title: 'Blind test', component: ListenView },
  { id: 'settings', title: 'Settings', component: FitView },
];
