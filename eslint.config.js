import js from '@eslint/js';
import svelte from 'eslint-plugin-svelte';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** The folders of src/, lowest first. Each may import only from those before it. */
const layers = [
  ['core'],
  ['numerics'],
  ['manifold', 'audio', 'annotations'],
  ['collection'],
  ['detection'],
  ['analysis'],
  ['statistics'],
  ['export'],
  ['project'],
  ['api'],
];
/** The stages in src/analysis/, in order. Each may import only from those before it, and the types in analysis.ts. */
const stages = [
  'common',
  'measurements',
  'cutting',
  'spectrograms',
  'registration',
  'pca',
  'likeness',
  'contours',
  'similarity',
  'types',
  'sequences',
  'modelling',
  'denoising',
  'synthesis',
];
const hosts = ['cli', 'library', 'workers', 'electron', 'renderer'];
/** These need neither Node nor a DOM, so that the app and the report draw the same charts and tables. */
const sharedWithRenderer = [
  'core/group',
  'analysis/settings',
  'analysis/contours/contour',
  'analysis/sequences/diagram',
  'analysis/similarity/names',
  'core/words',
  'export/outputs',
  'export/stimuli/options',
  'collection/finding',
  'statistics/charts/[a-z]+',
  'statistics/words/tables',
  'statistics/format',
  'analysis/measurements/names',
];

const forbid = (folders, extra = {}) => ({
  regex: `^(\\.\\./)+(src/)?(${folders.join('|')})/`,
  message: 'Imports point one way: see docs/architecture.md.',
  ...extra,
});
const restrict = (files, ...patterns) => ({
  files,
  rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] },
});
const noElectron = { regex: '^electron$', message: 'Only electron/ may import Electron.' };

export default defineConfig(
  { ignores: ['dist', 'release', 'test-results', 'playwright-report', '**/*.generated.ts'] },
  js.configs.recommended,
  typescript.configs.strict,
  svelte.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['renderer/**', 'test/app/**'], languageOptions: { globals: globals.browser } },
  { files: ['**/*.svelte', '**/*.svelte.ts'], languageOptions: { parserOptions: { parser: typescript.parser } } },
  {
    files: ['**/*.ts'],
    ignores: ['test/**'],
    rules: { '@typescript-eslint/explicit-module-boundary-types': 'error' },
  },
  { files: ['test/**'], rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
  layers.flatMap((layer, level) =>
    layer.map((folder) => {
      const above = [...layers.slice(level).flat(), ...hosts].filter((other) => other !== folder);
      return restrict([`src/${folder}/**`], forbid(above), noElectron);
    }),
  ),
  stages.map((stage, level) => {
    const above = [...layers.slice(layers.findIndex(([folder]) => folder === 'analysis') + 1).flat(), ...hosts];
    const later = forbid([], {
      regex: `^\\.\\./(?!\\.\\./|(analysis|settings)\\.js$|(${stages.slice(0, level + 1).join('|')})/)`,
    });
    return restrict([`src/analysis/${stage}/**`], forbid(above), later, noElectron);
  }),
  restrict(['src/cli/**', 'src/library/**', 'workers/**'], forbid(['electron', 'renderer']), noElectron),
  restrict(
    ['renderer/**'],
    {
      regex: `^(\\.\\./)+(?!src/(${sharedWithRenderer.join('|')})\\.js$)(src|workers|electron)/`,
      allowTypeImports: true,
    },
    noElectron,
  ),
);
