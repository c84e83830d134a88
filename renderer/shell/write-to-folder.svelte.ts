import { app } from '../state/app.svelte.js';
import { dialogs } from '../state/dialogs.svelte.js';
import { notices } from '../state/notices.svelte.js';

/** For a dialog that writes a folder. It steps aside meanwhile, and comes back as it was if that fails. */
export class FolderWriting {
  isUnderWay = $state(false);
  failure = $state<string>();

  async start(send: (folder: string) => ReturnType<Parameters<typeof app.outcomeOf>[0]>): Promise<void> {
    const [own, [folder]] = [dialogs.open, await dialogs.choose({ purpose: 'export' })];
    if (!folder) return;
    [this.isUnderWay, this.failure] = [true, undefined];
    const job = await app.outcomeOf(() => send(folder));
    if (dialogs.open !== own) return;
    if (job && job.state !== 'failed') return void (dialogs.open = undefined);
    [this.isUnderWay, this.failure] = [false, notices.current?.text];
    notices.dismiss();
  }
}
