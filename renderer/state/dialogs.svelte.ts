import type { TableOptions } from '../../src/annotations/types.js';
import type { Bridge, ChoiceRequest } from '../../src/api/bridge.js';
import type { TableQuestion } from '../../src/api/views.js';
import { app } from './app.svelte.js';
import { folderOf } from './format.js';

export const bridge = (window as { pipit?: Bridge }).pipit;

interface Question {
  readonly title: string;
  readonly text: string;
  /** The last is the default. Cancel is always added. */
  readonly answers: readonly string[];
}

type Pending<Request, Answer> = Request & { readonly settle: (answer: Answer) => void };

class Dialogs {
  open = $state<'export' | 'stimuli' | 'table' | 'shortcuts' | 'sheet'>();
  /** The path of a sheet that is about to be joined. */
  joining = $state<string>();
  question = $state.raw<Pending<Question, string | undefined>>();
  choice = $state.raw<Pending<ChoiceRequest, string[]>>();
  tables = $state.raw<Pending<TableQuestion, TableOptions | undefined>>();
  /** Also true for a native dialog, which the page cannot see. */
  isChoosing = false;
  private lastFolder?: string;

  async ask(question: Question): Promise<string | undefined> {
    const answer = await new Promise<string | undefined>((settle) => (this.question = { ...question, settle }));
    this.question = undefined;
    return answer;
  }

  /** How to read some tables. Undefined if cancelled. */
  async askAboutTables(question: TableQuestion): Promise<TableOptions | undefined> {
    const options = await new Promise<TableOptions | undefined>((settle) => (this.tables = { ...question, settle }));
    this.tables = undefined;
    return options;
  }

  /** Asks for files or a folder: natively on the desktop, else with Pipit's own picker. Empty if cancelled. */
  async choose(choice: Omit<ChoiceRequest, 'folder'>): Promise<string[]> {
    const request = { ...choice, folder: this.lastFolder ?? (app.status.path && folderOf(app.status.path)) };
    this.isChoosing = true;
    const paths = await (
      bridge?.choose(request) ?? new Promise<string[]>((settle) => (this.choice = { ...request, settle }))
    ).finally(() => (this.isChoosing = false));
    this.choice = undefined;
    if (paths.length > 0) this.lastFolder = folderOf(paths[0]);
    return paths;
  }
}

export const dialogs = new Dialogs();
