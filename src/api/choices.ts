/** Each reason to ask the user for a file or folder. Both hosts build their dialogs from this. */
export type Purpose = keyof typeof CHOICES;

export interface Choice {
  readonly title: string;
  readonly button: string;
  readonly mode: 'files' | 'file' | 'folder' | 'save';
  readonly kind?: string;
  readonly extensions: readonly string[];
  /** Whether Pipit will write there. */
  readonly writes?: boolean;
}

const AUDIO =
  'wav wave bwf rf64 w64 aif aiff aifc flac mp2 mp3 mp4 ogg oga opus m4a aac caf wma wv ape au amr webm 3gp mov'.split(
    ' ',
  );
export const TABLES = ['csv', 'tsv', 'tab', 'txt', 'xls', 'xlsx', 'textgrid'];

const CHOICES = {
  folder: {
    title: 'Choose a folder of recordings',
    button: 'Add this folder',
    mode: 'folder',
    extensions: [...AUDIO, ...TABLES],
  },
  recordings: {
    title: 'Choose recordings, and their tables',
    button: 'Add',
    mode: 'files',
    kind: 'Recordings and tables',
    extensions: [...AUDIO, ...TABLES],
  },
  tables: { title: 'Choose tables of calls', button: 'Add', mode: 'files', kind: 'Tables', extensions: TABLES },
  covariates: {
    title: 'Choose a sheet of covariates',
    button: 'Next',
    mode: 'file',
    kind: 'Tables',
    extensions: TABLES,
  },
  relink: { title: 'Where are the recordings now?', button: 'Look in this folder', mode: 'folder', extensions: AUDIO },
  open: { title: 'Open a project', button: 'Open', mode: 'file', kind: 'Pipit projects', extensions: ['pipit'] },
  save: {
    title: 'Save the project',
    button: 'Save',
    mode: 'save',
    kind: 'Pipit projects',
    extensions: ['pipit'],
    writes: true,
  },
  table: {
    title: 'Save the table of calls',
    button: 'Save',
    mode: 'save',
    kind: 'Tables',
    extensions: ['csv', 'tsv', 'txt'],
    writes: true,
  },
  figure: {
    title: 'Save the figure',
    button: 'Save',
    mode: 'save',
    kind: 'Figures',
    extensions: ['svg', 'png'],
    writes: true,
  },
  export: {
    title: 'Choose a folder for the export',
    button: 'Export here',
    mode: 'folder',
    extensions: [],
    writes: true,
  },
} satisfies Record<string, Choice>;

export const PURPOSES = Object.keys(CHOICES) as [Purpose, ...Purpose[]];

export function choiceFor(purpose: Purpose): Choice {
  return CHOICES[purpose];
}

export function hasExtension(name: string, extensions: readonly string[]): boolean {
  return extensions.some((extension) => name.toLowerCase().endsWith(`.${extension}`));
}

/** A name to save under, with the ending that the `suggested` name has. It takes the place of another format's. */
export function withEnding(name: string, suggested: string, { extensions }: Choice): string {
  const ending = /\.\w+$/.exec(suggested)?.[0] ?? '';
  if (name.toLowerCase().endsWith(ending) || (ending === '.csv' && hasExtension(name, ['tsv']))) return name;
  return (hasExtension(name, extensions) ? name.replace(/\.\w+$/, '') : name) + ending;
}
